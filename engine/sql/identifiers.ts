/** The keywords that PostgreSQL 19 does not allow as a bare name everywhere. A test compares them with it. */
export const QUOTED_KEYWORDS: ReadonlySet<string> = new Set(
  `
  all analyse analyze and any array as asc asymmetric authorization between bigint binary bit boolean both
  case cast char character check coalesce collate collation column concurrently constraint create cross
  current_catalog current_date current_role current_schema current_time current_timestamp current_user dec
  decimal default deferrable desc distinct do else end except exists extract false fetch float for foreign
  freeze from full grant greatest group grouping having ilike in initially inner inout int integer
  intersect interval into is isnull join json json_array json_arrayagg json_exists json_object
  json_objectagg json_query json_scalar json_serialize json_table json_value lateral leading least left
  like limit localtime localtimestamp merge_action national natural nchar none normalize not notnull null
  nullif numeric offset on only or order out outer overlaps overlay placing position precision primary real
  references returning right row select session_user setof similar smallint some substring symmetric
  system_user table tablesample then time timestamp to trailing treat trim true union unique user using
  values varchar variadic verbose when where window with xmlattributes xmlconcat xmlelement xmlexists
  xmlforest xmlnamespaces xmlparse xmlpi xmlroot xmlserialize xmltable`
    .trim()
    .split(/\s+/),
);

/** Keywords that are also allowed as names, but seldom are. */
export const COMMAND_WORDS =
  `alter begin by cascade commit conflict copy cube cursor declare delete drop execute explain
  extension filter function if index insert key language locked matched materialized merge nothing nulls over partition
  prepare recursive refresh replace reset returns rollback rollup rows schema sequence set sets skip statistics temp
  temporary trigger truncate unlogged update vacuum view`.split(/\s+/);

/** A name as PostgreSQL's quote_identifier writes it. */
export function quoteIdentifier(name: string): string {
  if (/^[a-z_][a-z0-9_]*$/.test(name) && !QUOTED_KEYWORDS.has(name)) return name;
  return `"${name.replaceAll('"', '""')}"`;
}

/** A string constant. A backslash needs nothing, since standard_conforming_strings is always on. */
export const quoteLiteral = (text: string): string => `'${text.replaceAll("'", "''")}'`;
