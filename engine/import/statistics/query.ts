/** The settings that change a plan, as a pattern that JavaScript and PostgreSQL read alike. */
export const PLANNER_SETTINGS = [
  '^(enable_|geqo|min_parallel_|min_eager_|cpu_|parallel_)',
  '_(page_cost|collapse_limit)$',
  '^(work_mem|hash_mem_multiplier|effective_cache_size|max_parallel_workers_per_gather)$',
  '^(constraint_exclusion|cursor_tuple_fraction|plan_cache_mode|recursive_worktable_factor)$',
  '^(search_path|TimeZone|DateStyle|IntervalStyle)$',
];

export const SCHEMA_COMMAND = 'pg_dump --schema-only --file=schema.sql DATABASE';
/** pg_dump refuses --statistics beside --schema-only. */
export const STATISTICS_COMMAND = 'pg_dump --no-data --statistics --file=statistics.sql DATABASE';

/**
 * For PostgreSQL 13 and later, without superuser. Catalog rows go through to_jsonb, so that it names no column that
 * a version lacks. People keep its results, so every version of them stays readable.
 */
export const STATISTICS_QUERY = `-- Planscope: sizes, statistics and planner settings. It only reads, and reads no table's rows.
-- The result holds sample values: each column's most common ones, and its histogram.
WITH relations AS (
  SELECT c.oid, nspname, relname, relkind, relpages, reltuples, relallvisible
  FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
  WHERE relkind IN ('r', 'm', 'p', 'i') AND nspname !~ '^pg_' AND nspname <> 'information_schema'
    AND NOT EXISTS (
      SELECT FROM pg_depend WHERE classid = 'pg_class'::regclass AND deptype = 'e'
        AND objid = coalesce((SELECT indrelid FROM pg_index WHERE indexrelid = c.oid), c.oid))
)
SELECT json_build_object(
  'planscopeStatistics', 1,
  'backslash', chr(92),
  'version', current_setting('server_version_num')::int,
  'collation', (
    SELECT coalesce(to_jsonb(d) ->> 'datlocale', to_jsonb(d) ->> 'daticulocale', datcollate::text)
    FROM pg_database d WHERE datname = current_database()),
  'settings', (
    SELECT jsonb_object_agg(name, setting) FROM pg_settings WHERE name ~ ANY (ARRAY[
      ${PLANNER_SETTINGS.map((pattern) => `'${pattern}'`).join(',\n      ')}])),
  'relations', (
    SELECT coalesce(jsonb_agg(jsonb_build_object(
      'schema', nspname, 'name', relname, 'kind', relkind,
      'pages', relpages, 'tuples', reltuples::float8, 'visiblePages', relallvisible,
      'filePages', coalesce(pg_relation_size(oid), 0) / current_setting('block_size')::int,
      'columns', (
        SELECT coalesce(jsonb_agg(to_jsonb(s) - 'schemaname' - 'tablename' || jsonb_build_object(
          'attnum', a.attnum, 'most_common_vals', most_common_vals::text,
          'histogram_bounds', histogram_bounds::text, 'most_common_elems', most_common_elems::text)), '[]')
        FROM pg_stats s JOIN pg_attribute a ON a.attrelid = r.oid AND a.attname = s.attname
        WHERE schemaname = nspname AND tablename = relname)
    ) ORDER BY nspname, relname), '[]') FROM relations r),
  'extended', (
    SELECT coalesce(jsonb_agg(to_jsonb(e) - 'most_common_val_nulls' - 'statistics_owner' || jsonb_build_object(
      'n_distinct', n_distinct::text, 'dependencies', dependencies::text, 'most_common_vals', most_common_vals::text,
      'columnNames', (SELECT jsonb_object_agg(attnum, attname) FROM pg_attribute WHERE attrelid = r.oid AND attname = ANY (attnames))
    )), '[]') FROM pg_stats_ext e JOIN relations r ON (nspname, relname) = (schemaname, tablename)),
  'extendedCount', (SELECT count(*) FROM pg_statistic_ext),
  -- Version 13 has no such view, so its name must not be looked up there.
  'expressions', CASE WHEN EXISTS (SELECT FROM pg_statistic_ext WHERE 'e' = ANY (stxkind)) THEN query_to_xml($$
    SELECT jsonb_agg(to_jsonb(x) || jsonb_build_object('most_common_vals', most_common_vals::text,
      'histogram_bounds', histogram_bounds::text, 'most_common_elems', most_common_elems::text))::text AS json
    FROM pg_stats_ext_exprs x$$, false, true, '')::text END
) AS statistics;
`;
