import { formatCount } from '../../analysis/quantities.ts';
import { query } from '../../postgres/connection.ts';
import type { Machine } from '../../postgres/wasm/machine.ts';
import { quoteLiteral } from '../../sql/identifiers.ts';
import type { LoadProgress } from '../script.ts';
import { emptyTables, type FillColumn, type FillTable, type ForeignKey } from './catalog.ts';
import { allPass, checksOf } from './checks.ts';
import { attempt, chooseValue } from './choose.ts';
import { inFillOrder, isOneToOne, isOptional, isOrphan, parentJoin } from './references.ts';
import { draw, ROW } from './values.ts';

export interface TestData {
  /** Makes the same rows again on the same schema. */
  readonly sql: string;
  readonly tableCount: number;
  /** The tables that got fewer rows than were asked for, and why. */
  readonly warnings: readonly string[];
}

/** In all tables together. */
export const MAX_TEST_ROWS = 3_000_000;
const MAX_ROUNDS = 4;
/** At most this many rows are tried for one that is kept. */
const MAX_OVERSAMPLING = 30;
const SMALLINT_MAX = 32_767;

/** Foreign keys hold by construction, and a trigger may expect an application around it. */
const PREAMBLE = ['SET session_replication_role = replica', 'SET enable_nestloop = off'];
const POSTAMBLE = ['RESET session_replication_role', 'RESET enable_nestloop'];

function seedOf(text: string): number {
  return [...text].reduce((seed, char) => (seed * 31 + char.charCodeAt(0)) % 100_003, 7) * 10;
}

/** For each key, one column with room for a new value in every row, unless a foreign key is all that it has. */
function uniqueColumns({ keys, columns, foreignKeys }: FillTable): Set<string> {
  const referring = new Set(foreignKeys.flatMap((key) => key.columns));
  const rank = ({ category, sequence, baseType }: FillColumn): number =>
    sequence ? 0 : baseType === 'uuid' ? 1 : 2 + 'NSURID'.indexOf(category);
  const roomy = columns.filter(
    ({ name, category, generatedSql }) =>
      !referring.has(name) && !generatedSql && 'NSURID'.includes(category),
  );
  const chosen = new Set<string>();
  for (const key of keys.toSorted((a, b) => a.length - b.length)) {
    const [best] = roomy.filter(({ name }) => key.includes(name)).toSorted((a, b) => rank(a) - rank(b));
    if (best && !key.some((name) => chosen.has(name))) chosen.add(best.name);
  }
  return chosen;
}

class Filler {
  readonly statements: string[] = [];
  readonly reasons = new Map<string, string>();
  readonly #machine: Machine;
  readonly #rows: number;

  constructor(machine: Machine, rows: number) {
    this.#machine = machine;
    this.#rows = rows;
  }

  /** Runs a statement, and keeps it for the script if it worked. */
  async run(sql: string, table = ''): Promise<boolean> {
    const { error } = await attempt(this.#machine, sql);
    if (error) this.reasons.set(table, error.replace(/\.$/, ''));
    else this.statements.push(sql);
    return !error;
  }

  async count(from: string): Promise<number> {
    return Number((await query(this.#machine, `SELECT count(*) FROM ${from}`))[0]?.[0]);
  }

  /** `later` has the keys whose parents have no rows yet. Their columns get stand-in values. */
  async #rowsOf(
    table: FillTable,
    later: readonly ForeignKey[],
  ): Promise<(from: number, to: number) => string> {
    const values = new Map<string, string>();
    let joins = '';
    for (const [index, key] of table.foreignKeys
      .filter((each) => !later.includes(each))
      .toSorted((a, b) => a.columns.length - b.columns.length)
      .entries()) {
      const seed = seedOf(table.name + key.columns.join());
      const joined = parentJoin(key, `parent${index}`, values, { seed, isInTurn: isOneToOne(key, table) });
      joins += joined.joins;
      const isSometimesNull = key.columns.length === 1 && isOptional(key, table);
      for (const [name, sql] of joined.values)
        values.set(name, isSometimesNull ? `CASE WHEN ${draw(seed + 1)} % 10 > 0 THEN ${sql} END` : sql);
    }
    const unique = uniqueColumns(table);
    const stored = table.columns.filter(({ generatedSql }) => !generatedSql);
    for (const column of stored.filter(({ name }) => !values.has(name))) {
      const isUnique = unique.has(column.name) || later.some((key) => key.columns.includes(column.name));
      values.set(
        column.name,
        await chooseValue(this.#machine, table, {
          column,
          isUnique,
          rows: this.#rows,
          seed: seedOf(table.name + column.name),
        }),
      );
    }
    const names = stored.map(({ name }) => name).join(', ');
    const generated = table.columns.flatMap(({ name, generatedSql }) =>
      generatedSql ? `, LATERAL (SELECT ${generatedSql} AS ${name}) generated_${seedOf(name)}` : [],
    );
    const required = stored
      .filter(({ name, isNotNull }) => isNotNull && values.get(name)!.startsWith('parent'))
      .map(({ name }) => ` AND ${name} IS NOT NULL`);
    return (from, to) => `INSERT INTO ${table.name} (${names}) OVERRIDING SYSTEM VALUE
SELECT ${names} FROM (
  SELECT ${ROW},
    ${stored.map(({ name }) => `${values.get(name)} AS ${name}`).join(',\n    ')}
  FROM generate_series(${from}::bigint, ${to}) ${ROW}${joins}
  ORDER BY 1 OFFSET 0) made${generated.join('')}
WHERE ${allPass(checksOf(table))}${required.join('')}`;
  }

  /** Rows that fail a check or repeat a key are left out, and further rounds make up for them. */
  async fill(table: FillTable, later: readonly ForeignKey[]): Promise<void> {
    const unique = uniqueColumns(table);
    const isSmall = table.columns.some(
      ({ name, baseType, sequence }) => baseType === 'int2' && (unique.has(name) || sequence),
    );
    const lastRow = isSmall ? SMALLINT_MAX : MAX_OVERSAMPLING * this.#rows;
    const insert = await this.#rowsOf(table, later);
    let [tried, kept] = [0, 0];
    for (let round = 0; round < MAX_ROUNDS && kept < this.#rows && tried < lastRow; round++) {
      const missing = this.#rows - kept;
      const to = Math.min(
        lastRow,
        tried + (round === 0 ? missing : Math.ceil((missing * tried) / Math.max(1, kept)) * 2 + 100),
      );
      const conflicts = table.hasDeferredKey ? '' : ' ON CONFLICT DO NOTHING';
      if (!(await this.run(`${insert(tried + 1, to)}\nLIMIT ${missing}${conflicts}`, table.name))) return;
      const before = kept;
      [tried, kept] = [to, await this.count(table.name)];
      if (kept === before) return;
    }
    for (const { name, sequence, category } of table.columns) {
      if (sequence && category === 'N')
        await this.run(`SELECT setval(${quoteLiteral(sequence)}, max(${name})::bigint) FROM ${table.name}`);
    }
  }

  /** Points a key at real rows, now that its parent has some. */
  async connect(table: FillTable, key: ForeignKey, others: readonly ForeignKey[]): Promise<void> {
    const referred = new Set([
      ...others.flatMap(({ columns }) => columns),
      ...(key.parent === table.name ? key.parentColumns : []),
    ]);
    const known = new Map(
      key.columns.filter((name) => referred.has(name)).map((name) => [name, `made.${name}`]),
    );
    const isTree = key.parent === table.name && isOptional(key, table);
    const { joins, values } = parentJoin(key, 'parent', known, {
      seed: seedOf(table.name + key.columns.join()),
      isInTurn: isOneToOne(key, table),
      isEarlier: isTree,
    });
    if (values.length === 0) return;
    const order = isTree ? key.parentColumns.join(', ') : 'tableoid, ctid';
    const done = await this.run(
      `UPDATE ${table.name} child SET ${values.map(([name], at) => `${name} = picked.v${at}`).join(', ')}
FROM (
  SELECT made.part, made.at, ${values.map(([, sql], at) => `CASE WHEN ${isTree ? `${ROW} > 1` : 'true'} THEN ${sql} END AS v${at}`).join(', ')}
  FROM (SELECT tableoid AS part, ctid AS at, ${[...known.keys()].map((name) => `${name}, `).join('')}row_number() OVER (ORDER BY ${order}) AS ${ROW} FROM ${table.name}) made${joins}
) picked WHERE (child.tableoid, child.ctid) = (picked.part, picked.at)`,
      table.name,
    );
    // The old versions of the rows would pass for bloat.
    if (done) await this.run(`VACUUM FULL ${table.name}`);
  }

  /** What could not be made to hold is taken out, and so are the rows that referred to it. */
  async removeOrphans(tables: readonly FillTable[]): Promise<void> {
    for (let isChanged = true; isChanged;) {
      isChanged = false;
      for (const { name, foreignKeys } of tables) {
        for (const key of foreignKeys) {
          const orphans = `${name} child WHERE ${isOrphan(key)}`;
          // A parent with statistics only cannot be read, and its children have got no rows.
          if ((await attempt(this.#machine, `SELECT count(*) FROM ${orphans}`)).value)
            isChanged = (await this.run(`DELETE FROM ${orphans}`, name)) || isChanged;
        }
      }
    }
  }
}

/** Puts `wantedRows` rows into each table that has neither rows nor statistics. */
export async function fillWithTestData(
  machine: Machine,
  wantedRows: number,
  onProgress?: (progress: LoadProgress) => void,
): Promise<TestData> {
  // Names are then written with their schemas, and the script means the same wherever it runs.
  const [[searchPath] = []] = await query(machine, 'SHOW search_path');
  await query(machine, "SET search_path = ''");
  const found = await emptyTables(machine);
  await query(machine, "SELECT set_config('search_path', $1, false)", [searchPath!]);
  const tables = inFillOrder(found.filter(({ columns }) => columns.length > 0));
  const rows = Math.min(wantedRows, Math.floor(MAX_TEST_ROWS / Math.max(1, tables.length)));
  const filler = new Filler(machine, rows);
  for (const sql of PREAMBLE) await filler.run(sql);

  const laterKeys = tables.map((table, index) =>
    table.foreignKeys.filter(({ parent }) => tables.slice(index).some(({ name }) => name === parent)),
  );
  for (const [index, table] of tables.entries()) {
    onProgress?.({ step: 'fill', name: table.name });
    await filler.fill(table, laterKeys[index]!);
  }
  for (const [index, table] of tables.entries()) {
    for (const key of laterKeys[index]!)
      await filler.connect(
        table,
        key,
        table.foreignKeys.filter((other) => other !== key),
      );
  }
  await filler.removeOrphans(tables);
  for (const sql of POSTAMBLE) await filler.run(sql);
  const views =
    "SELECT format('%I.%I', schemaname, matviewname) FROM pg_matviews ORDER BY format('%I.%I', schemaname, matviewname)::regclass::oid";
  for (const [view] of tables.length > 0 ? await query(machine, views) : [])
    await filler.run(`REFRESH MATERIALIZED VIEW ${view}`);

  const warnings =
    rows < wantedRows
      ? [
          `Each table gets ${formatCount(rows)} rows, so that all together stay under ${formatCount(MAX_TEST_ROWS)}.`,
        ]
      : [];
  for (const { name } of tables) {
    const count = await filler.count(name);
    const reason = filler.reasons.get(name) ?? 'its keys and checks let no more through';
    if (count < rows) warnings.push(`${name} got ${formatCount(count)} rows: ${reason}.`);
  }
  return {
    sql: `-- Test data: ${formatCount(rows)} rows for each empty table.\n${filler.statements.join(';\n')};\n`,
    tableCount: tables.length,
    warnings,
  };
}
