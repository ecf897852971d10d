import { conditionsOf, isTableScan } from '../findings/conditions.ts';
import { tableOf } from '../findings/index-ideas.ts';
import { query, queryJson } from '../postgres/connection.ts';
import { runUpTo } from '../postgres/run-script.ts';
import type { Machine } from '../postgres/wasm/machine.ts';
import type { TraceTarget } from '../trace/target.ts';
import { verbosePlan } from './proposals.ts';
import { NUMERIC_SETTINGS } from './sweep.ts';

export interface PlannerSetting {
  readonly name: string;
  /** As SHOW prints it. */
  readonly value: string;
  readonly description: string;
}

/** As they are when the target runs. */
export async function plannerSettings(machine: Machine, target: TraceTarget): Promise<PlannerSetting[]> {
  await runUpTo(machine, target.request, target.start);
  return queryJson(
    machine,
    `SELECT json_agg(json_build_object('name', name, 'value', current_setting(name), 'description', short_desc) ORDER BY array_position($1, name), name)
     FROM pg_settings WHERE name = ANY ($1) OR name LIKE 'enable\\_%'`,
    [`{${Object.keys(NUMERIC_SETTINGS).join()}}`],
  );
}

const SAMPLE_COUNT = 9;
const COLUMN_VALUES = `
  SELECT json_build_array(most_common_vals::text::text[], histogram_bounds::text::text[])
  FROM pg_stats WHERE tableid = to_regclass($1) AND quote_ident(attname) = $2`;

/** Closer together at the ends, where a range is selective and plans change. */
const QUANTILES = [0, 0.01, 0.03, 0.1, 0.25, 0.5, 0.75, 0.9, 0.97, 0.99, 1];

/** Values worth trying for `$number`, from the statistics of the column that it is compared with. Empty without one. */
export async function parameterSamples(
  machine: Machine,
  target: TraceTarget,
  number: number,
): Promise<string[]> {
  const plan = await verbosePlan(machine, { ...target, request: { ...target.request, parameters: {} } });
  const scans = plan.nodes.filter(isTableScan).flatMap((scan) => {
    const condition = conditionsOf(scan).find(
      ({ value, isColumn }) => isColumn && new RegExp(`^\\(*\\$${number}\\b`).test(value),
    );
    return condition ? [{ scan, condition }] : [];
  });
  if (!scans[0]) return [];
  const { scan, condition } = scans[0];
  const root = (await query(machine, 'SELECT pg_partition_root(to_regclass($1))', [tableOf(scan)]))[0]?.[0];
  const read = (table: string) =>
    queryJson<(string[] | null)[] | null>(machine, COLUMN_VALUES, [table, condition.subject]);
  const [common = [], bounds = []] = ((root && (await read(root))) || (await read(tableOf(scan))) || []).map(
    (values) => values ?? [],
  );
  const at = (values: readonly string[], fractions: readonly number[]): string[] =>
    fractions.flatMap((fraction) => values[Math.round(fraction * (values.length - 1))] ?? []);
  const sorted = common.toSorted((a, b) => Number(a) - Number(b) || a.localeCompare(b));
  const picked =
    condition.kind === 'range'
      ? at(bounds.length > 0 ? bounds : sorted, QUANTILES)
      : [...(common.length > SAMPLE_COUNT ? at(common, QUANTILES) : common), ...at(bounds, [0.5, 1])];
  if (condition.sql.includes(' ~~') && picked[0])
    return [...new Set([8, 4, 2, 1, 0].map((length) => `${picked[0]!.slice(0, length)}%`))];
  return [...new Set(picked)].map((value) =>
    condition.kind === 'list' ? `{"${value.replace(/["\\]/g, '\\$&')}"}` : value,
  );
}
