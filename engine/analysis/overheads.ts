import type { Plan } from '../plan/plan.ts';
import { getGroup, getNumber } from '../plan/value.ts';
import type { Analysis } from './analysis.ts';

/** Time that is no node's own work. */
export interface Overhead {
  readonly name: string;
  readonly ms: number;
  /** Of the execution. Planning comes before that, and JIT is inside the nodes, so neither has one. */
  readonly share: number | undefined;
  readonly note: string;
}

const NOTABLE_SHARE = 0.1;
/** In a quicker statement, planning and start-up always stand out, and never matter. */
const NOTABLE_MS = 5;

export const jitMs = (plan: Plan): number | undefined =>
  getNumber(getGroup(getGroup(plan.properties, 'JIT'), 'Timing'), 'Total');

/** Those that are large enough to be named beside the hottest nodes, largest first. */
export function notableOverheads({ plan, timing }: Analysis): Overhead[] {
  if (!timing) return [];
  const { totalMs, triggersMs, serializationMs, remainderMs } = timing.breakdown;
  const part = (name: string, ms: number, note: string): Overhead => ({
    name,
    ms,
    share: Math.min(1, ms / totalMs),
    note,
  });
  const overheads: Overhead[] = [
    part('Triggers', triggersMs, 'Foreign keys are checked by triggers too.'),
    part('Serialization', serializationMs, 'Turning the rows into what a client receives.'),
    part(
      'Executor start and end',
      remainderMs,
      'Opening tables and setting up nodes, which no node measures.',
    ),
    {
      name: 'Planning',
      ms: getNumber(plan.properties, 'Planning Time') ?? 0,
      share: undefined,
      note: 'Spent before the execution began.',
    },
    {
      name: 'JIT compilation',
      ms: jitMs(plan) ?? 0,
      share: undefined,
      note: 'Counted in the nodes that ran first. SET jit = off avoids it.',
    },
  ];
  return overheads
    .filter(({ name, ms }) => ms > NOTABLE_SHARE * totalMs && (ms >= NOTABLE_MS || name === 'Triggers'))
    .toSorted((a, b) => b.ms - a.ms);
}
