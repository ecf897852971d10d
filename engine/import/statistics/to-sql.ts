import { plural } from '../../analysis/quantities.ts';
import { quoteIdentifier, quoteLiteral } from '../../sql/identifiers.ts';
import { PLANNER_SETTINGS } from './query.ts';
import { STATISTIC_TYPES, type StatisticName, type StatisticsResult, type StatisticValue } from './result.ts';

type Relation = StatisticsResult['relations'][number];
type Extended = StatisticsResult['extended'][number];
type Argument = readonly [name: string, sql: string | undefined];

/** What the planner assumes of a table that was never analyzed. */
const MINIMUM_PAGES = 10;
const MAX_PAGES = 2 ** 31 - 1;
/** Sample values were printed under these, and are read back under them. */
const PRINTING = ['DateStyle', 'IntervalStyle'];

const asText = (value: NonNullable<StatisticValue>): string =>
  Array.isArray(value)
    ? `{${value.map((item) => `"${String(item).replace(/["\\]/g, '\\$&')}"`).join()}}`
    : String(value);

const typed = (value: StatisticValue, type: string): string | undefined =>
  value === null || value === undefined ? undefined : `${quoteLiteral(asText(value))}::${type}`;

function call(name: string, values: readonly Argument[]): string {
  const given = values.filter(([, sql]) => sql !== undefined).map(([key, sql]) => `'${key}', ${sql}`);
  return `SELECT pg_restore_${name}_stats(${given.join(', ')});`;
}

const naming = (schema: string, name: string): Argument[] => [
  ['schemaname', quoteLiteral(schema)],
  ['relname', quoteLiteral(name)],
];

/** As the planner would scale it: by how much the file has grown since it was counted. */
function currentSize({ kind, pages, tuples, filePages }: Relation): [pages: number, tuples: number] {
  if (kind === 'p') return [-1, tuples];
  if (kind === 'i')
    return [filePages, Math.max(1, pages > 1 ? (tuples / (pages - 1)) * (filePages - 1) : tuples)];
  if (pages > 0 && tuples >= 0) return [filePages, (tuples / pages) * filePages];
  return filePages > 0 ? [tuples < 0 ? Math.max(MINIMUM_PAGES, filePages) : filePages, -1] : [0, tuples];
}

function relationSql(relation: Relation): string[] {
  const { schema, name, kind, visiblePages, columns } = relation;
  const [pages, tuples] = currentSize(relation);
  const statisticNames = Object.keys(STATISTIC_TYPES) as StatisticName[];
  return [
    call('relation', [
      ...naming(schema, name),
      ['relpages', typed(Math.min(pages, MAX_PAGES), 'integer')],
      ['reltuples', typed(Math.round(tuples), 'real')],
      ['relallvisible', typed(visiblePages, 'integer')],
    ]),
    ...columns.map((column) =>
      call('attribute', [
        ...naming(schema, name),
        // An index's columns are named when it is made, and a table's are numbered around those that were dropped.
        kind === 'i'
          ? ['attnum', typed(column.attnum, 'smallint')]
          : ['attname', quoteLiteral(column.attname)],
        ['inherited', String(column.inherited)],
        ...statisticNames.map((key): Argument => [key, typed(column[key], STATISTIC_TYPES[key])]),
      ]),
    ),
  ];
}

/** One item of n_distinct or of dependencies, as PostgreSQL 19 writes it. */
interface Combination {
  readonly attributes: readonly number[];
  readonly ndistinct?: number;
  readonly dependency?: number;
  readonly degree?: number;
}

/** Up to version 18 they are written as `{"1, 2": 33}` and `{"1 => 2": 0.5}`. */
function combinations(text: string): Combination[] {
  if (text.startsWith('['))
    return [...text.matchAll(/\{[^{}]*\}/g)].map(([item]) => JSON.parse(item) as Combination);
  return [...text.matchAll(/"([-\d, ]+?)(?: => (-?\d+))?": ([\d.]+)/g)].map(
    ([, list = '', dependency, figure]) => {
      const attributes = list.split(',').map(Number);
      return dependency
        ? { attributes, dependency: Number(dependency), degree: Number(figure) }
        : { attributes, ndistinct: Number(figure) };
    },
  );
}

function combinationsSql(
  text: string | null | undefined,
  type: string,
  { schemaname, tablename, columnNames }: Extended,
): string | undefined {
  if (!text) return undefined;
  const table = quoteLiteral(`${quoteIdentifier(schemaname)}.${quoteIdentifier(tablename)}`);
  const columns = Object.entries(columnNames);
  const numbers = columns.map(
    ([, name]) =>
      `, (SELECT attnum FROM pg_attribute WHERE attrelid = ${table}::regclass AND attname = ${quoteLiteral(name)})`,
  );
  // Expressions have negative numbers, which stay.
  const place = (attribute: number): string =>
    attribute < 0
      ? String(attribute)
      : `%${columns.findIndex(([number]) => Number(number) === attribute) + 1}$s`;
  const items = combinations(text).map(({ attributes, ndistinct, dependency = 0, degree = 0 }) => {
    const figures =
      ndistinct === undefined
        ? `"dependency": ${place(dependency)}, "degree": ${degree.toFixed(6)}`
        : `"ndistinct": ${ndistinct}`;
    return `{"attributes": [${attributes.map(place).join(', ')}], ${figures}}`;
  });
  return `format(${quoteLiteral(`[${items.join(', ')}]`)}${numbers.join('')})::${type}`;
}

function extendedSql(extended: Extended, { expressions }: StatisticsResult): string {
  const { statistics_schemaname: schema, statistics_name: name, inherited } = extended;
  const own = expressions.filter(
    (row) =>
      row.statistics_schemaname === schema && row.statistics_name === name && row.inherited === inherited,
  );
  const ofExpressions = extended.exprs.map((expression) => {
    const row = Object.entries(own.find(({ expr }) => expr === expression) ?? {}) as [
      string,
      StatisticValue,
    ][];
    const known = row.flatMap(([key, value]) =>
      key in STATISTIC_TYPES && value !== null && value !== undefined ? [[key, asText(value)]] : [],
    );
    return known.length > 0 ? (Object.fromEntries(known) as object) : null;
  });
  return call('extended', [
    ...naming(extended.schemaname, extended.tablename),
    ['statistics_schemaname', quoteLiteral(schema)],
    ['statistics_name', quoteLiteral(name)],
    ['inherited', String(inherited)],
    ['n_distinct', combinationsSql(extended.n_distinct, 'pg_ndistinct', extended)],
    ['dependencies', combinationsSql(extended.dependencies, 'pg_dependencies', extended)],
    ['most_common_vals', typed(extended.most_common_vals, 'text[]')],
    ['most_common_freqs', typed(extended.most_common_freqs, 'float8[]')],
    ['most_common_base_freqs', typed(extended.most_common_base_freqs, 'float8[]')],
    ['exprs', ofExpressions.some(Boolean) ? typed(JSON.stringify(ofExpressions), 'jsonb') : undefined],
  ]);
}

/** A planner feature that the server is too old to have is switched off. work_mem ends at 2 GB here. */
function settingsSql(settings: StatisticsResult['settings']): string {
  const patterns = PLANNER_SETTINGS.map((pattern) => new RegExp(pattern));
  const given = Object.entries(settings).filter(
    ([name]) => !PRINTING.includes(name) && patterns.some((pattern) => pattern.test(name)),
  );
  return `SELECT set_config(name, CASE WHEN vartype = 'integer' THEN least(value::bigint, max_val::bigint)::text ELSE coalesce(value, 'off') END, false)
FROM pg_settings LEFT JOIN json_each_text(${quoteLiteral(JSON.stringify(Object.fromEntries(given)))}) ON key = name
WHERE setting <> coalesce(value, CASE WHEN name LIKE 'enable\\_%' THEN 'off' END);`;
}

export function statisticsSql(result: StatisticsResult): string {
  const { collation, settings, relations, extended } = result;
  const printing = PRINTING.filter((name) => settings[name]);
  return [
    ...printing.map((name) => `SET ${name} = ${quoteLiteral(settings[name]!)};`),
    ...relations.flatMap(relationSql),
    ...extended.map((each) => extendedSql(each, result)),
    ...printing.map((name) => `RESET ${name};`),
    ...(collation ? [`SET planscope.source_collation = ${quoteLiteral(collation)};`] : []),
    settingsSql(settings),
    '',
  ].join('\n');
}

/** What the role that ran the query was not allowed to see. */
export function statisticsWarnings({ relations, extended, extendedCount }: StatisticsResult): string[] {
  const bare = relations.filter(
    ({ kind, filePages, columns }) => 'rm'.includes(kind) && filePages > 0 && columns.length === 0,
  );
  const names =
    bare
      .slice(0, 5)
      .map(({ name }) => name)
      .join(', ') + (bare.length > 5 ? ' …' : '');
  const missing =
    extendedCount -
    new Set(extended.map((each) => `${each.statistics_schemaname}.${each.statistics_name}`)).size;
  return [
    bare.length > 0 &&
      `There are no column statistics for ${plural(bare.length, 'table')} (${names}): never analyzed, or not readable for the role that ran the query.`,
    missing > 0 &&
      `${plural(missing, 'extended statistics object')} came without data: never analyzed, or the role does not own the table.`,
  ].filter((warning) => warning !== false);
}
