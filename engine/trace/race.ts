import { executionMs } from '../plan/plan.ts';
import { explainedPlans } from '../postgres/explained-plan.ts';
import { runnable, runUpTo } from '../postgres/run-script.ts';
import type { Session } from '../postgres/session.ts';
import { force, type Forcing } from './advice.ts';
import { explainText, type TraceTarget } from './target.ts';

/** Execution times in ascending order. */
export interface Race {
  readonly chosenMs: readonly number[];
  readonly forcedMs: readonly number[];
}

const ROUNDS = 5;
/** No further round begins after this much. */
const BUDGET_MS = 2000;

/** Runs the planner's plan and a forced one in turn, each from the same state. Node timing would distort both. */
export async function race(session: Session, target: TraceTarget, forcing: Forcing): Promise<Race> {
  const time = (forced: Forcing | undefined): Promise<number> =>
    session.use(async (machine) => {
      const statement = await runUpTo(machine, target.request, target.start);
      runnable(statement, target.request);
      if (forced) await force(machine, forced);
      const output = await explainText(machine, statement, target, {
        analyze: true,
        timing: false,
        format: 'json',
      });
      return executionMs(explainedPlans({ output, options: {} })[target.planIndex]!.plan)!;
    });
  const [chosenMs, forcedMs]: [number[], number[]] = [[], []];
  for (
    let spentMs = 0;
    chosenMs.length < ROUNDS && spentMs < BUDGET_MS;
    spentMs += chosenMs.at(-1)! + forcedMs.at(-1)!
  ) {
    chosenMs.push(await time(undefined));
    forcedMs.push(await time(forcing));
  }
  return { chosenMs: chosenMs.toSorted((a, b) => a - b), forcedMs: forcedMs.toSorted((a, b) => a - b) };
}
