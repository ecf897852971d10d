import { queryJson } from './connection.ts';
import type { Machine } from './wasm/machine.ts';

/** Names for the OIDs that EXPLAIN (DEBUG) prints. */
export interface OidNames {
  readonly relations: Readonly<Record<string, string>>;
  readonly types: Readonly<Record<string, string>>;
}

const NAMES_SQL = `
  SELECT pg_catalog.json_build_object(
    'relations', (SELECT coalesce(pg_catalog.json_object_agg(oid, oid::pg_catalog.regclass::pg_catalog.text), '{}')
                  FROM pg_catalog.pg_class WHERE oid = ANY ($1::pg_catalog.oid[])),
    'types', (SELECT coalesce(pg_catalog.json_object_agg(oid, pg_catalog.format_type(oid, NULL)), '{}')
              FROM pg_catalog.pg_type WHERE oid = ANY ($2::pg_catalog.oid[])))`;

function oidArray(json: string, pattern: RegExp): string {
  const oids = [...json.matchAll(pattern)].flatMap((match) => match[1]?.split(' ') ?? []);
  return `{${oids.join(',')}}`;
}

/** Looks up the OIDs in a plan that was printed as JSON. */
export function resolveOids(machine: Machine, json: string): Promise<OidNames> {
  return queryJson<OidNames>(machine, NAMES_SQL, [
    oidArray(json, /^ +"Relation OIDs": "([\d ]+)"/gm),
    oidArray(json, /^ +"Executor Parameter Types": "([\d ]+)"/gm),
  ]);
}
