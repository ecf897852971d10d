import { shapeOf } from '../compare/match.ts';
import type { Plan } from '../plan/plan.ts';
import { quoteLiteral } from '../sql/identifiers.ts';

/** The settings that have a value, by the group that they are shown in, with the values that a sweep starts with. */
export const NUMERIC_SETTINGS: Readonly<Record<string, readonly [group: string, values: string]>> = {
  random_page_cost: ['Costs', '1, 1.1, 1.5, 2, 3, 4, 8, 16'],
  seq_page_cost: ['Costs', '0.1, 0.25, 0.5, 1, 2, 4'],
  cpu_tuple_cost: ['Costs', '0.001, 0.003, 0.01, 0.03, 0.1, 0.3'],
  cpu_index_tuple_cost: ['Costs', '0.001, 0.005, 0.02, 0.1, 0.5'],
  cpu_operator_cost: ['Costs', '0.0005, 0.001, 0.0025, 0.01, 0.05'],
  work_mem: ['Memory', '64kB, 256kB, 1MB, 2MB, 4MB, 16MB, 64MB, 256MB'],
  hash_mem_multiplier: ['Memory', '1, 2, 4, 8, 16'],
  effective_cache_size: ['Memory', '1MB, 16MB, 128MB, 1GB, 4GB, 32GB, 256GB'],
  max_parallel_workers_per_gather: ['Parallelism', '0, 1, 2, 4, 8'],
  parallel_setup_cost: ['Parallelism', '0, 10, 100, 1000, 10000'],
  parallel_tuple_cost: ['Parallelism', '0, 0.001, 0.01, 0.1, 1'],
  min_parallel_table_scan_size: ['Parallelism', '0, 128kB, 1MB, 8MB, 64MB'],
  join_collapse_limit: ['Join search', '1, 2, 4, 8, 12, 16'],
  from_collapse_limit: ['Join search', '1, 2, 4, 8, 12, 16'],
};

export const MAX_SWEEP_VALUES = 24;
/** For a parameter that is compared with no column, as in LIMIT $1. */
export const PLAIN_SERIES = ['1', '10', '100', '1000', '10000', '100000'];

export const settingsSql = (values: Readonly<Record<string, string>>): string =>
  Object.entries(values)
    .map(([name, value]) => `SET ${name} = ${quoteLiteral(value)};`)
    .join('\n');

/** A value that holds a comma is in double quotes, as in CSV. */
export const writeValues = (values: readonly string[]): string =>
  values
    .map((value) => (/[,"]|^\s|\s$|^$/.test(value) ? `"${value.replaceAll('"', '""')}"` : value))
    .join(', ');

export function readValues(text: string): string[] {
  return [...text.matchAll(/"((?:[^"]|"")*)"|[^,\s][^,]*/g)].map(
    ([all, quoted]) => quoted?.replaceAll('""', '"') ?? all.trim(),
  );
}

/** For each plan, the number of its shape, counted in the order of appearance. The plan flips where that changes. */
export function shapeNumbers(plans: readonly Plan[]): number[] {
  const shapes = plans.map(shapeOf);
  const known = [...new Set(shapes)];
  return shapes.map((shape) => known.indexOf(shape));
}
