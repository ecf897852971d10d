import { quoteIdentifier, quoteLiteral } from '../../sql/identifiers.ts';
import { descendants, parseNodeText, type PgNode } from '../../trace/node-text.ts';
import { STATISTICS_ONLY_CODE } from '../errors.ts';
import type { Hooks, Internals } from './internals.ts';
import { statedSize } from './relation.ts';

const PERMISSION_RELATION = 4;
const EXPLAIN_ONLY = 1;
const ACCESS_SHARE_LOCK = 1;

/**
 * The commands that would count an empty file and write the result to pg_class. Some are refused for a table that they
 * name. The sizes of the others are put back afterwards, and a command that can reach any table puts back all.
 */
const COMMANDS: Readonly<Record<string, { isRefused?: true; reachesAny?: true } | undefined>> = {
  VACUUMSTMT: { isRefused: true, reachesAny: true },
  TRUNCATESTMT: { isRefused: true, reachesAny: true },
  REPACKSTMT: { isRefused: true, reachesAny: true },
  REFRESHMATVIEWSTMT: { isRefused: true },
  REINDEXSTMT: { reachesAny: true },
  INDEXSTMT: {},
  ALTERTABLESTMT: {},
};

/** As a JSON list of pg_class rows. */
const sizesOf = (tables: string): string => `
  WITH tables(oid) AS (${tables}),
  related AS (
    SELECT oid FROM tables UNION SELECT indexrelid FROM pg_catalog.pg_index WHERE indrelid IN (TABLE tables)
    UNION SELECT relid FROM tables, pg_catalog.pg_partition_ancestors(oid))
  SELECT json_agg(json_build_object('oid', oid, 'pages', relpages, 'tuples', reltuples, 'visible', relallvisible))
  FROM pg_catalog.pg_class WHERE oid IN (TABLE related)`;

const ALL_TABLES = `SELECT oid FROM pg_catalog.pg_class WHERE oid >= 16384 AND pg_catalog.planscope_statistics_only(oid)`;

const restoring = (sizes: string): string => `
  SELECT pg_catalog.pg_restore_relation_stats('schemaname', nspname::text, 'relname', relname::text,
    'relpages', pages, 'reltuples', tuples, 'relallvisible', visible)
  FROM json_to_recordset(${quoteLiteral(sizes)}) AS before(oid oid, pages int, tuples real, visible int)
  JOIN pg_catalog.pg_class c USING (oid) JOIN pg_catalog.pg_namespace n ON n.oid = relnamespace
  WHERE (relpages, reltuples, relallvisible) <> (pages, tuples, visible)`;

/** SQL for the tables with statistics only that a command names, with their partitions. */
function namedTables(command: PgNode): string {
  const names = descendants([command])
    .filter(({ type }) => type === 'RANGEVAR')
    .map((name) =>
      [name.text('schemaname'), name.text('relname')].filter(Boolean).map(quoteIdentifier).join('.'),
    );
  return `SELECT pg_catalog.planscope_statistics_only_parts(to_regclass(name))::oid
          FROM unnest(ARRAY[${names.map(quoteLiteral).join(', ')}]::text[]) name`;
}

/** Every route to a table's rows asks for permission first: a query, a function, a foreign key's check, COPY. */
export function guardHooks(pg: Internals): Hooks {
  let onlyExplains = false;
  /** Adding a foreign key reads both tables, and rightly finds nothing wrong. */
  let isAltering = false;

  const refuse = (oid: number): void =>
    pg.raise({
      code: STATISTICS_ONLY_CODE,
      message: `Table "${pg.text(pg.call('get_rel_name', oid))}" has statistics only, so nothing can run on it.`,
      detail: 'It is planned at its size in production, but none of its rows are here.',
      hint: 'Only planning works on it, as in EXPLAIN without ANALYZE.',
    });

  const keepingSizes = (command: PgNode, proceed: () => number): void => {
    const { isRefused, reachesAny } = COMMANDS[command.type]!;
    const [named] = isRefused ? pg.sql(namedTables(command)) : [];
    if (named) refuse(Number(named[0]));
    const sizes = pg.sql(sizesOf(reachesAny ? ALL_TABLES : namedTables(command)))[0]?.[0];
    const wasAltering = isAltering;
    isAltering = command.type === 'ALTERTABLESTMT';
    try {
      proceed();
    } finally {
      isAltering = wasAltering;
    }
    if (sizes) pg.sql(restoring(sizes));
  };

  return {
    ExecutorCheckPerms_hook(_proceed, _rangeTable, permissions) {
      for (const permission of onlyExplains || isAltering ? [] : pg.list(permissions)) {
        const tree = pg.call(
          'find_all_inheritors',
          pg.word(permission + PERMISSION_RELATION),
          ACCESS_SHARE_LOCK,
          0,
        );
        for (const oid of pg.list(tree)) if (statedSize(pg, oid).isStatisticsOnly) refuse(oid);
      }
      return 1;
    },
    ExecutorStart_hook(proceed, _query, flags) {
      const before = onlyExplains;
      onlyExplains = (flags & EXPLAIN_ONLY) !== 0;
      try {
        proceed();
      } finally {
        onlyExplains = before;
      }
    },
    ProcessUtility_hook(proceed, statement) {
      const printed = pg.print(statement);
      if (!COMMANDS[/:utilityStmt \{(\w+)/.exec(printed)?.[1] ?? '']) return proceed();
      return keepingSizes(parseNodeText(printed, String).node('utilityStmt')!, proceed);
    },
  };
}
