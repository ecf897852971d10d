import { formatFactor, formatMs, plural } from '../analysis/quantities.ts';
import { isNoise, median } from '../trial/outcome.ts';
import type { Race } from './race.ts';

/** Whether the planner was right. */
export function verdictOn({ chosenMs, forcedMs }: Race): string {
  const [chosen, forced] = [median(chosenMs), median(forcedMs)];
  const [fast, slow] = chosen < forced ? [chosenMs, forcedMs] : [forcedMs, chosenMs];
  const factor = median(slow) / Math.max(0.005, median(fast));
  const figures = `${formatMs(forced)} against ${formatMs(chosen)} for the chosen plan, ${chosenMs.length > 1 ? 'medians of ' : ''}${plural(chosenMs.length, 'run')} each.`;
  if (isNoise(fast, slow)) return `About as fast: ${figures}`;
  return chosen < forced
    ? `The planner was right. This is ${formatFactor(factor)} slower: ${figures}`
    : `This is ${formatFactor(factor)} faster here: ${figures}`;
}
