import type { Evidence } from '../evidence.ts';
import type { PgNode } from '../node-text.ts';
import { evaluation } from './expression-cost.ts';
import { hashJoin, mergeJoin, nestedLoop } from './joins.ts';
import { bitmapHeapScan, bitmapIndexScan, indexScan, seqScan } from './scans.ts';
import { rowsOf, type CostModel, type CostTerm } from './terms.ts';
import { aggregate, limit, sort } from './upper.ts';

export const COST_MODELS: Readonly<Record<string, CostModel>> = {
  SEQSCAN: seqScan,
  INDEXSCAN: indexScan,
  INDEXONLYSCAN: indexScan,
  BITMAPINDEXSCAN: bitmapIndexScan,
  BITMAPHEAPSCAN: bitmapHeapScan,
  SORT: sort,
  LIMIT: limit,
  AGG: aggregate,
  NESTLOOP: nestedLoop,
  HASHJOIN: hashJoin,
  MERGEJOIN: mergeJoin,
};

export interface ItemizedCost {
  readonly terms: readonly CostTerm[];
  /** PostgreSQL's total cost less the terms: what our formulas do not explain. */
  readonly remainder: number;
  readonly note?: string;
}

const UNIQUE_JOIN_NOTE =
  'With a unique inner side, PostgreSQL can count far fewer matches for the cost than for the row estimate. These are its counts.';

/** What is left of a sum of doubles. */
const NOISE = 1e-9;

/** Null for a node that has no model. No term is taken from the figure that it explains. */
export function itemize(plan: PgNode, evidence: Evidence): ItemizedCost | null {
  const own = COST_MODELS[plan.type]?.(plan, evidence);
  if (!own) return null;
  const initPlans = plan.nodes('initPlan').map((subplan) => ({
    name: `InitPlan or CTE ${subplan.text('plan_name')}`,
    cost: subplan.number('startup_cost') + subplan.number('per_call_cost'),
    formula: 'runs once',
  }));
  const output = evaluation('Computing the output', plan.nodes('targetlist'), evidence, [
    rowsOf(plan),
    'rows',
  ]);
  const terms = [...initPlans, ...own, output].filter(({ cost }) => cost !== 0);
  const total = plan.number('total_cost');
  const remainder = terms.reduce((left, { cost }) => left - cost, total);
  const isUniqueJoin = plan.flag('inner_unique') && plan.type !== 'MERGEJOIN';
  return {
    terms,
    note: isUniqueJoin ? UNIQUE_JOIN_NOTE : undefined,
    remainder: Math.abs(remainder) <= NOISE * total ? 0 : remainder,
  };
}
