import type { Plan } from '../plan/plan.ts';
import type { ReadWarning } from './errors.ts';

export interface ReadPlan {
  readonly plan: Plan;
  /** The statement, when the plan or the text around it has it. */
  readonly query: string | undefined;
  readonly warnings: readonly ReadWarning[];
}

/** What a reader made of the lines from some index on. */
export interface Found {
  readonly plans: readonly ReadPlan[];
  /** The index of the first line that it did not use. */
  readonly end: number;
  /** How many lines had to be joined on a guess. */
  readonly joins: number;
}
