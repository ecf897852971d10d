/** The bundles that PGlite ships. Each is downloaded when a statement first names it. */
export const EXTENSION_BUNDLES: readonly string[] = `
  amcheck auto_explain bloom btree_gin btree_gist citext cube dict_int dict_xsyn earthdistance file_fdw fuzzystrmatch
  hstore intarray isn lo ltree pageinspect pg_buffercache pg_freespacemap pg_overexplain pg_plan_advice
  pg_stat_statements pg_surgery pg_trgm pg_visibility pg_walinspect pgcrypto seg spi tablefunc tcn tsm_system_rows
  tsm_system_time unaccent uuid-ossp`
  .trim()
  .split(/\s+/);

export const BUILT_IN_LIBRARIES = ['pg_overexplain', 'pg_plan_advice'];

/** The extensions that are not simply the bundle of their name. */
const OTHER_BUNDLES = new Map<string, readonly string[]>([
  ['earthdistance', ['cube', 'earthdistance']],
  ...['autoinc', 'insert_username', 'moddatetime', 'refint'].map((name) => [name, ['spi']] as const),
]);

export function bundlesOf(extension: string): readonly string[] {
  return OTHER_BUNDLES.get(extension) ?? (EXTENSION_BUNDLES.includes(extension) ? [extension] : []);
}

const NAMING = /\b(?:create\s+extension(?:\s+if\s+not\s+exists)?|load)[\s'"]+(?:\$libdir\/)?([\w-]+)/gi;

/** What a statement may need, also from inside a DO block. A false match only costs a download. */
export function bundlesNamedIn(sql: string): string[] {
  return [...sql.matchAll(NAMING)].flatMap(([, name = '']) => bundlesOf(name.toLowerCase()));
}
