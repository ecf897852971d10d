import { conditionsOf, isColumn, isOfScan, isTableScan, withoutTextCast } from '../findings/conditions.ts';
import { references, unqualified } from '../findings/expressions.ts';
import { ideaSql, indexIdeas, scansUnder } from '../findings/index-ideas.ts';
import type { Remedy } from '../findings/rule.ts';
import type { Plan, PlanNode } from '../plan/plan.ts';
import { getList, getNumber } from '../plan/value.ts';
import { query } from '../postgres/connection.ts';
import { explainedPlans } from '../postgres/explained-plan.ts';
import { runUpTo } from '../postgres/run-script.ts';
import type { Machine } from '../postgres/wasm/machine.ts';
import { explainText, type TraceTarget } from '../trace/target.ts';
import { isNewIndex, tableBehind } from './tables.ts';

/** Statements to run before the query. */
export interface Proposal {
  readonly kind: Remedy['kind'];
  readonly sql: string;
}

const MAX_SCANS = 6;
const MAX_PER_FINDING = 4;
const MAX_CANDIDATES = 10;
const MAX_STATISTICS_KEYS = 8;

const script = (statements: readonly string[]): string => `${statements.join(';\n')};`;
const unique = (proposals: readonly Proposal[]): Proposal[] => [
  ...new Map(proposals.map((each) => [each.sql, each])).values(),
];

/** The dearest first, and one partition for all. */
function scansOf(plan: Plan, node: PlanNode): PlanNode[] {
  const cost = (scan: PlanNode): number => getNumber(scan.properties, 'Total Cost') ?? 0;
  const seen = new Set<PlanNode>();
  return (isTableScan(node) && node !== plan.root ? [node] : scansUnder(plan, node))
    .toSorted((a, b) => cost(b) - cost(a))
    .filter((scan) => {
      const key =
        scan.parent?.type.endsWith('Append') && /_\d+$/.test(String(scan.properties.get('Alias')))
          ? scan.parent
          : scan;
      return !seen.has(key) && seen.add(key);
    })
    .slice(0, MAX_SCANS);
}

async function indexesFor(machine: Machine, scan: PlanNode, onlyForJoins: boolean): Promise<Proposal[]> {
  const table = await tableBehind(machine, scan);
  if (!table) return [];
  const facts = {
    indexKeys: table.indexKeys ?? undefined,
    columnCount: table.columns.length,
    isText: (column: string) => table.columns.some(([name, isText]) => name === column && isText),
    distinctValues: (column: string) => table.distinct.find(([name]) => name === column)?.[1],
  };
  const proposals: Proposal[] = [];
  for (const idea of indexIdeas(scan, facts).filter(({ isForJoin }) => isForJoin || !onlyForJoins)) {
    const definitions: string[] = [];
    for (const definition of idea.definitions) {
      if (await isNewIndex(machine, table, { ...idea, definitions: [definition] }))
        definitions.push(definition);
    }
    // An expression has no statistics until its index is analyzed.
    const analyze = idea.hasExpression && !table.isStatisticsOnly ? [`ANALYZE ${table.name}`] : [];
    if (definitions.length > 0)
      proposals.push({
        kind: 'index',
        sql: script([...ideaSql({ ...idea, definitions }, table.name), ...analyze]),
      });
  }
  return proposals;
}

/** Each scan's likeliest index comes before any scan's second. */
async function indexesUnder(
  machine: Machine,
  plan: Plan,
  node: PlanNode,
  onlyForJoins = false,
): Promise<Proposal[]> {
  const ranked: [rank: number, proposal: Proposal][] = [];
  for (const scan of scansOf(plan, node))
    ranked.push(...(await indexesFor(machine, scan, onlyForJoins)).entries());
  return ranked.toSorted(([a], [b]) => a - b).map(([, proposal]) => proposal);
}

async function statisticsFor(machine: Machine, plan: Plan, node: PlanNode): Promise<Proposal[]> {
  const [fresh, stale]: [string[], string[]] = [[], []];
  const extended: Proposal[] = [];
  for (const scan of scansOf(plan, node)) {
    const table = await tableBehind(machine, scan);
    if (!table || table.isStatisticsOnly) continue;
    (table.isStale ? stale : fresh).push(table.name);
    const grouping = getList(node.properties, 'Group Key').map(String);
    const subjects =
      node === scan
        ? conditionsOf(scan).map(({ subject }) => subject)
        : grouping.every((key) => isOfScan(key, scan))
          ? grouping.map((key) => unqualified(withoutTextCast(key)))
          : [];
    const keys = [...new Set(subjects)]
      .filter((key) => references(key).length > 0)
      .slice(0, MAX_STATISTICS_KEYS);
    if (keys.length > 1 || keys.some((key) => !isColumn(key))) {
      const list = keys.map((key) => (isColumn(key) ? key : `(${key})`)).join(', ');
      extended.push({
        kind: 'statistics',
        sql: script([`CREATE STATISTICS ON ${list} FROM ${table.name}`, `ANALYZE ${table.name}`]),
      });
    }
  }
  const names = [...new Set([...stale, ...fresh])];
  const analyze: Proposal[] =
    names.length > 0 ? [{ kind: 'statistics', sql: `ANALYZE ${names.join(', ')};` }] : [];
  return stale.length > 0 ? [...analyze, ...extended] : [...extended, ...analyze];
}

const UNINDEXED_KEYS = `
  SELECT format('CREATE INDEX ON %s (%s);', conrelid::regclass, (
    SELECT string_agg(quote_ident(attname), ', ' ORDER BY array_position(conkey, attnum)) FROM pg_attribute WHERE attrelid = conrelid AND attnum = ANY (conkey)))
  FROM pg_constraint WHERE conname = $1 AND contype = 'f' AND conparentid = 0 AND NOT EXISTS (
    SELECT FROM pg_index WHERE indrelid = conrelid AND indpred IS NULL AND indkey[0:cardinality(conkey) - 1]::int2[] @> conkey)`;

async function resolve(machine: Machine, plan: Plan, remedy: Remedy): Promise<Proposal[]> {
  const { kind } = remedy;
  if (kind === 'setting') return [{ kind, sql: `SET ${remedy.name} = '${remedy.value}';` }];
  if (kind === 'foreignKeyIndex')
    return (await query(machine, UNINDEXED_KEYS, [remedy.constraint])).map(([sql]) => ({
      kind: 'index',
      sql: sql!,
    }));
  const node = plan.nodes[remedy.nodeId];
  if (!node) return [];
  if (kind === 'index' || kind === 'joinIndex')
    return indexesUnder(machine, plan, node, kind === 'joinIndex');
  if (kind === 'statistics') return statisticsFor(machine, plan, node);
  const table = await tableBehind(machine, node);
  return table && !table.isStatisticsOnly
    ? [{ kind, sql: `VACUUM ${kind === 'vacuum' ? '' : '(FULL, ANALYZE) '}${table.name};` }]
    : [];
}

/** The target's plan once more, with schemas and output columns. Nothing of it is executed. */
export async function verbosePlan(machine: Machine, target: TraceTarget): Promise<Plan> {
  const statement = await runUpTo(machine, target.request, target.start);
  const output = await explainText(machine, statement, target, { verbose: true, format: 'json' });
  return explainedPlans({ output, options: {} })[target.planIndex]!.plan;
}

export interface Proposals {
  /** For each list of remedies, the likeliest first. */
  readonly ofFindings: readonly (readonly Proposal[])[];
  /** Every index that is worth trying for the statement. */
  readonly indexes: readonly Proposal[];
}

/** Only what PostgreSQL accepts and does not have yet is proposed. */
export async function proposalsFor(
  machine: Machine,
  target: TraceTarget,
  remedyLists: readonly (readonly Remedy[])[],
): Promise<Proposals> {
  const plan = await verbosePlan(machine, target);
  const ofFindings: Proposal[][] = [];
  for (const remedies of remedyLists) {
    const proposals: Proposal[] = [];
    for (const remedy of remedies) proposals.push(...(await resolve(machine, plan, remedy)));
    ofFindings.push(unique(proposals).slice(0, MAX_PER_FINDING));
  }
  const indexes = [
    ...ofFindings.flat().filter(({ kind }) => kind === 'index'),
    ...(await indexesUnder(machine, plan, plan.root)),
  ];
  return { ofFindings, indexes: unique(indexes).slice(0, MAX_CANDIDATES) };
}
