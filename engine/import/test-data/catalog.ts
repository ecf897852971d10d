import { queryJson } from '../../postgres/connection.ts';
import type { Machine } from '../../postgres/wasm/machine.ts';

/** Every name here is as SQL must write it. */
export interface FillColumn {
  readonly name: string;
  /** With its modifier, such as `character varying(20)`. */
  readonly type: string;
  /** The same under all its domains. */
  readonly bareType: string;
  /** Under all its domains, and for an array that of an element. */
  readonly baseType: string;
  readonly category: string;
  readonly modifier: number;
  readonly isArray: boolean;
  readonly isNotNull: boolean;
  readonly labels: readonly string[] | null;
  /** The checks of its domains, on `VALUE`. */
  readonly domainChecks: readonly string[];
  readonly defaultSql: string | null;
  readonly sequence: string | null;
  /** The expression of a generated column. */
  readonly generatedSql: string | null;
}

export interface ForeignKey {
  readonly columns: readonly string[];
  readonly parent: string;
  readonly parentColumns: readonly string[];
}

export interface FillTable {
  readonly name: string;
  readonly columns: readonly FillColumn[];
  readonly checks: readonly string[];
  /** A row has to be within one of them. Null for a table that is not partitioned. */
  readonly partitionBounds: readonly string[] | null;
  /** The columns of each unique index and exclusion constraint. */
  readonly keys: readonly (readonly string[])[];
  readonly foreignKeys: readonly ForeignKey[];
  readonly hasDeferredKey: boolean;
}

const namesOf = (table: string, numbers: string): string => `
  ARRAY(SELECT quote_ident(attname) FROM unnest(${numbers}) WITH ORDINALITY k(number, place)
        JOIN pg_attribute ON attrelid = ${table} AND attnum = number ORDER BY place)`;

const COLUMNS = `
  SELECT coalesce(json_agg(json_build_object(
    'name', quote_ident(attname), 'type', format_type(atttypid, atttypmod),
    'bareType', format_type(CASE WHEN chain.is_array THEN base.typarray ELSE base.oid END, nullif(chain.modifier, -1)),
    'baseType', base.typname, 'category', base.typcategory, 'modifier', chain.modifier, 'isArray', chain.is_array,
    'isNotNull', attnotnull OR chain.not_null,
    'labels', (SELECT json_agg(enumlabel ORDER BY enumsortorder) FROM pg_enum WHERE enumtypid = base.oid),
    'domainChecks', ARRAY(SELECT pg_get_expr(conbin, 0) FROM pg_constraint WHERE contypid = ANY (chain.domains) AND contype = 'c' ORDER BY conname),
    'defaultSql', CASE WHEN attgenerated = '' THEN pg_get_expr(adbin, adrelid) END,
    'generatedSql', CASE WHEN attgenerated <> '' THEN pg_get_expr(adbin, adrelid) END,
    'sequence', coalesce(pg_get_serial_sequence(c.oid::regclass::text, attname), (
      SELECT refobjid::regclass::text FROM pg_depend JOIN pg_sequence ON seqrelid = refobjid
      WHERE classid = 'pg_attrdef'::regclass AND objid = d.oid LIMIT 1))
  ) ORDER BY attnum), '[]')
  FROM pg_attribute a LEFT JOIN pg_attrdef d ON (adrelid, adnum) = (attrelid, attnum),
  LATERAL (
    WITH RECURSIVE step(type, modifier, is_array, not_null, domains, depth) AS (
      SELECT atttypid, atttypmod, false, false, '{}'::oid[], 0
      UNION ALL
      SELECT CASE typtype WHEN 'd' THEN typbasetype ELSE typelem END, greatest(modifier, typtypmod), is_array OR typtype <> 'd',
        not_null OR typnotnull, CASE WHEN is_array THEN domains ELSE domains || oid END, depth + 1
      FROM step JOIN pg_type ON oid = type WHERE typtype = 'd' OR typcategory = 'A')
    SELECT * FROM step ORDER BY depth DESC LIMIT 1) chain
  JOIN pg_type base ON base.oid = chain.type
  WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped`;

/** A key or a check may be declared on the partitions alone. */
const FAMILY = 'SELECT c.oid UNION SELECT relid FROM pg_partition_tree(c.oid)';

const TABLES = `
  SELECT coalesce(json_agg(json_build_object(
    'name', c.oid::regclass::text,
    'columns', (${COLUMNS}),
    'checks', ARRAY(
      SELECT DISTINCT pg_get_expr(conbin, conrelid) FROM pg_constraint
      WHERE conrelid IN (${FAMILY}) AND contype = 'c' AND (conrelid = c.oid OR conislocal) ORDER BY 1),
    'partitionBounds', CASE WHEN relkind = 'p' THEN ARRAY(
      SELECT coalesce(pg_get_partition_constraintdef(relid), 'true') FROM pg_partition_tree(c.oid) WHERE isleaf ORDER BY 1) END,
    'keys', (
      SELECT coalesce(json_agg(DISTINCT ${namesOf(
        'indrelid',
        `indkey[0:indnkeyatts - 1]::int[] || ARRAY(
        SELECT refobjsubid FROM pg_depend WHERE classid = 'pg_class'::regclass AND objid = indexrelid AND indexprs IS NOT NULL)`,
      )}), '[]')
      FROM pg_index WHERE indrelid IN (${FAMILY}) AND (indisunique OR indisexclusion)),
    'hasDeferredKey', EXISTS (SELECT FROM pg_index WHERE indrelid IN (${FAMILY}) AND NOT indimmediate),
    'foreignKeys', (
      SELECT coalesce(jsonb_agg(DISTINCT jsonb_build_object('columns', ${namesOf('conrelid', 'conkey')},
        'parent', confrelid::regclass::text, 'parentColumns', ${namesOf('confrelid', 'confkey')})), '[]')
      FROM pg_constraint WHERE conrelid IN (${FAMILY}) AND contype = 'f' AND conparentid = 0)
  ) ORDER BY c.oid::regclass::text), '[]')
  FROM pg_class c
  WHERE c.oid >= 16384 AND relkind IN ('r', 'p') AND NOT relispartition AND relpersistence <> 't'
    AND NOT EXISTS (SELECT FROM (${FAMILY}) family WHERE pg_relation_size(family.oid) > 0 OR planscope_statistics_only(family.oid))
    AND NOT EXISTS (SELECT FROM pg_depend WHERE classid = 'pg_class'::regclass AND objid = c.oid AND deptype = 'e')`;

/** The tables that have neither rows nor statistics. */
export function emptyTables(machine: Machine): Promise<FillTable[]> {
  return queryJson(machine, TABLES);
}
