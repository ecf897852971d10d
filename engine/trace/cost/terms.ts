import { BLOCK_BYTES } from '../../analysis/quantities.ts';
import type { Catalog } from '../catalog.ts';
import type { Evidence } from '../evidence.ts';
import type { PgNode } from '../node-text.ts';

export interface CostTerm {
  readonly name: string;
  readonly cost: number;
  /** How it is worked out, with the real inputs. */
  readonly formula: string;
}

/** A node's terms without those that every node has. Undefined when an input was not traced. */
export type CostModel = (plan: PgNode, evidence: Evidence) => CostTerm[] | undefined;

const FIGURE = new Intl.NumberFormat('en-US', {
  maximumSignificantDigits: 5,
  maximumFractionDigits: 0,
  roundingPriority: 'morePrecision',
} as Intl.NumberFormatOptions);
export const figure = (value: number): string => FIGURE.format(value);

export type Factor = readonly [value: number, label: string];

const singular = (label: string): string =>
  label
    .replace(/^entries/, 'entry')
    .replace(/^((?:outer )?(?:row|page|key|level|condition|pair|group|loop|comparison))s\b/, '$1')
    .replace(/^passes/, 'pass');

/** A term that is a product, and so shows as exactly what was multiplied. */
export function product(name: string, ...factors: readonly Factor[]): CostTerm {
  return {
    name,
    cost: factors.reduce((all, [value]) => all * value, 1),
    formula: factors
      .map(([value, label]) => `${figure(value)} ${value === 1 ? singular(label) : label}`)
      .join(' × '),
  };
}

export const setting = ({ catalog }: Evidence, name: keyof Catalog['settings']): Factor => [
  catalog.settings[name],
  name,
];

export const inputTerm = (name: string, input: PgNode): CostTerm => ({
  name,
  cost: input.number('total_cost'),
  formula: 'its total cost',
});

export const rowsOf = (plan: PgNode): number => plan.number('plan_rows');
export const runCost = (plan: PgNode): number => plan.number('total_cost') - plan.number('startup_cost');

/** The planner counts whole rows, and at least one. */
export const wholeRows = (rows: number): number => Math.max(1, Math.round(rows));

const ROW_HEADER_BYTES = 24;
export const aligned = (bytes: number): number => Math.ceil(bytes / 8) * 8;
export const bytesOf = (plan: PgNode, rows = rowsOf(plan)): number =>
  rows * (aligned(plan.number('plan_width')) + ROW_HEADER_BYTES);
export const pagesOf = (plan: PgNode): number => Math.ceil(bytesOf(plan) / BLOCK_BYTES);
export const workMemBytes = ({ catalog }: Evidence): number => catalog.settings.work_mem * 1024;
