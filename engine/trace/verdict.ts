import { formatFactor, formatMs, plural } from '../analysis/quantities.ts';
import type { Race } from './race.ts';

const NOISE = 1.15;

const median = (sorted: readonly number[]): number =>
  ((sorted[(sorted.length - 1) >> 1] ?? 0) + (sorted[sorted.length >> 1] ?? 0)) / 2;

/** Whether the planner was right. A difference counts when it is 15% or more and no two runs contradict it much. */
export function verdictOn({ chosenMs, forcedMs }: Race): string {
  const [chosen, forced] = [median(chosenMs), median(forcedMs)];
  const [fast, slow] = chosen < forced ? [chosenMs, forcedMs] : [forcedMs, chosenMs];
  const factor = median(slow) / Math.max(0.005, median(fast));
  const figures = `${formatMs(forced)} against ${formatMs(chosen)} for the chosen plan, ${chosenMs.length > 1 ? 'medians of ' : ''}${plural(chosenMs.length, 'run')} each.`;
  if (factor < NOISE || slow[0]! <= median(fast)) return `About as fast: ${figures}`;
  return chosen < forced
    ? `The planner was right. This is ${formatFactor(factor)} slower: ${figures}`
    : `This is ${formatFactor(factor)} faster here: ${figures}`;
}
