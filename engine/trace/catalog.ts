import { queryJson } from '../postgres/connection.ts';
import type { Machine } from '../postgres/wasm/machine.ts';
import type { PgNode } from './node-text.ts';

export interface CatalogRelation {
  readonly name: string;
  readonly schema: string;
  /** For an index. */
  readonly method: string | null;
  readonly definition: string | null;
}

export interface AggregateCosts {
  readonly transition: number;
  readonly final: number;
  readonly combine: number;
  readonly serialize: number;
  readonly deserialize: number;
}

type ByOid<Value> = Readonly<Record<string, Value | undefined>>;

/** What the catalogs say about the OIDs in a trace. Function costs are in units of cpu_operator_cost. */
export interface Catalog {
  readonly relation: ByOid<CatalogRelation>;
  readonly operator: ByOid<{ readonly name: string; readonly cost: number }>;
  readonly function: ByOid<{ readonly name: string; readonly cost: number }>;
  readonly type: ByOid<{ readonly name: string }>;
  readonly aggregate: ByOid<AggregateCosts>;
  readonly settings: Readonly<Record<SettingName, number>>;
}

export type OidKind = 'relation' | 'operator' | 'function' | 'type';

const OID_FIELDS: Readonly<Record<OidKind, string>> = {
  relation: 'relid indexid indexoid resorigtbl relationOids skewTable arbiterIndexes parent_reloid',
  operator:
    'opno opnos sortOperators grpOperators hashoperators hashOperators uniqOperators partOperators ordOperators eqop sortop',
  function: 'funcid opfuncid aggfnoid winfnoid hashfuncid',
  type: 'vartype consttype paramtype resulttype opresulttype funcresulttype aggtype aggtranstype wintype casetype paramExecTypes firstColType',
};

export const KIND_OF_FIELD: ReadonlyMap<string, OidKind> = new Map(
  Object.entries(OID_FIELDS).flatMap(([kind, names]) =>
    names.split(' ').map((name) => [name, kind as OidKind] as const),
  ),
);

export const oidsIn = (node: PgNode, field: string): string[] =>
  [node.text(field), ...node.texts(field)].filter((oid) => /^[1-9]\d*$/.test(oid));

const SETTINGS = [
  'seq_page_cost',
  'random_page_cost',
  'cpu_tuple_cost',
  'cpu_index_tuple_cost',
  'cpu_operator_cost',
  'effective_cache_size',
  'work_mem',
  'hash_mem_multiplier',
  'parallel_leader_participation',
  'geqo_threshold',
] as const;
type SettingName = (typeof SETTINGS)[number];

const costOf = (column: string): string => `coalesce((SELECT procost FROM pg_proc WHERE oid = ${column}), 0)`;

const CATALOG_SQL = `SELECT json_build_object(
  'relation', (SELECT coalesce(json_object_agg(c.oid, json_build_object('name', relname, 'schema', nspname, 'method', amname,
                 'definition', pg_get_indexdef(c.oid))), '{}')
               FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace LEFT JOIN pg_am m ON m.oid = relam WHERE c.oid = ANY ($1::oid[])),
  'operator', (SELECT coalesce(json_object_agg(oid, json_build_object('name', oprname, 'cost', ${costOf('oprcode')})), '{}')
               FROM pg_operator WHERE oid = ANY ($2::oid[])),
  'function', (SELECT coalesce(json_object_agg(oid, json_build_object('name', proname, 'cost', procost)), '{}') FROM pg_proc WHERE oid = ANY ($3::oid[])),
  'type', (SELECT coalesce(json_object_agg(oid, json_build_object('name', format_type(oid, NULL))), '{}') FROM pg_type WHERE oid = ANY ($4::oid[])),
  'aggregate', (SELECT coalesce(json_object_agg(aggfnoid::oid, json_build_object('transition', ${costOf('aggtransfn')}, 'final', ${costOf('aggfinalfn')},
                  'combine', ${costOf('aggcombinefn')}, 'serialize', ${costOf('aggserialfn')}, 'deserialize', ${costOf('aggdeserialfn')})), '{}')
                FROM pg_aggregate WHERE aggfnoid = ANY ($3::oid[])),
  'settings', (SELECT json_object_agg(name, CASE setting WHEN 'on' THEN 1 WHEN 'off' THEN 0 ELSE setting::float8 END)
               FROM pg_settings WHERE name = ANY ($5::text[])))`;

export function readCatalog(machine: Machine, nodes: readonly PgNode[]): Promise<Catalog> {
  const oids = { relation: new Set(), operator: new Set(), function: new Set(), type: new Set() };
  for (const node of nodes) {
    for (const field of node.fields.keys()) {
      const kind = KIND_OF_FIELD.get(field);
      if (kind) for (const oid of oidsIn(node, field)) oids[kind].add(oid);
    }
  }
  return queryJson(
    machine,
    CATALOG_SQL,
    [...Object.values(oids), SETTINGS].map((items) => `{${[...items].join(',')}}`),
  );
}
