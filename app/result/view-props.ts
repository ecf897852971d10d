import type { Analysis } from '../../engine/analysis/analysis.ts';
import type { Metric } from '../../engine/analysis/metrics.ts';
import type { ShownPlan } from '../state/plans.ts';

export interface ViewProps {
  readonly shown: ShownPlan;
  readonly analysis: Analysis;
  /** Undefined for a plan without any numbers. */
  readonly metric: Metric | undefined;
}
