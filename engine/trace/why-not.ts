import { getNumber, getText } from '../plan/value.ts';
import { explainedPlans, FULL_DETAIL } from '../postgres/explained-plan.ts';
import { runUpTo } from '../postgres/run-script.ts';
import type { Session } from '../postgres/session.ts';
import { plansToString } from '../write/write.ts';
import { force } from './advice.ts';
import { explainText, watchPlanning, type TraceTarget } from './target.ts';
import { trialsFor, type Trial } from './trials.ts';

interface Replanned {
  /** Of the whole statement. */
  readonly totalCost: number;
  readonly plan: string;
  /** It has a node that an `enable_` setting has switched off. */
  readonly isDisabled: boolean;
}

/** It has either a plan, or the reason why there is none. */
export interface Alternative extends Pick<Trial, 'label' | 'isChosen' | 'forcing'>, Partial<Replanned> {
  readonly reason?: string;
}

const AS_IT_IS: Trial = {
  label: 'The plan as it is',
  isChosen: true,
  forcing: { advice: '' },
  whyImpossible: () => undefined,
};

/** Undefined when the planner could not follow the advice. */
function replan(
  session: Session,
  target: TraceTarget,
  { isChosen, forcing, index }: Trial,
): Promise<Replanned | undefined> {
  return session.use(async (machine) => {
    const statement = await runUpTo(machine, target.request, target.start);
    if (!isChosen) await force(machine, forcing);
    const output = await explainText(machine, statement, target, FULL_DETAIL);
    const { plan } = explainedPlans({ output, options: {} })[target.planIndex]!;
    // PostgreSQL comments on each item of advice, and ours come last.
    const feedback = (getText(plan.properties, 'Supplied Plan Advice') ?? '')
      .trim()
      .split('\n')
      .slice(-(forcing.advice.match(/\b[A-Z_]+\(/g)?.length ?? 0));
    const usesIndex =
      index === undefined ||
      plan.nodes.some(
        ({ type, properties }) => type === 'Bitmap Index Scan' && properties.get('Index Name') === index,
      );
    if (!isChosen && !(usesIndex && feedback.every((line) => line.endsWith('/* matched */'))))
      return undefined;
    return {
      totalCost: getNumber(plan.root.properties, 'Total Cost')!,
      plan: plansToString([plan], 'text').replace(/\nSupplied Plan Advice:[^]*/, ''),
      isDisabled: plan.nodes.some(({ properties }) => properties.get('Disabled') === true),
    };
  });
}

/** Plans the statement again for each other way to do one scan or join. The possible ones come first, by cost. */
export async function whyNot(
  session: Session,
  target: TraceTarget,
  planNodeId: number,
): Promise<Alternative[]> {
  const { evidence } = await session.use((machine) => watchPlanning(machine, target));
  const trials = trialsFor(evidence, planNodeId);
  const chosen = trials.find(({ isChosen }) => isChosen) ?? AS_IT_IS;
  const plans = new Map<Trial, Replanned | undefined>();
  for (const trial of new Set([chosen, ...trials])) plans.set(trial, await replan(session, target, trial));

  const isPossible = (label: string): boolean =>
    [...plans].some(([trial, plan]) => trial.label === label && plan);
  return [...plans]
    .flatMap(([trial, replanned]): Alternative[] => {
      const { label, isChosen, forcing } = trial;
      const reason = replanned ? undefined : trial.whyImpossible(isPossible);
      const isNews = replanned
        ? isChosen || replanned.plan !== plans.get(chosen)?.plan
        : reason !== undefined;
      return isNews ? [{ label, isChosen, forcing, reason, ...replanned }] : [];
    })
    .toSorted((a, b) => (a.totalCost ?? Number.MAX_VALUE) - (b.totalCost ?? Number.MAX_VALUE));
}
