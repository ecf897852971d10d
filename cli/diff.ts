import { plural } from '../engine/analysis/quantities.ts';
import { compare } from '../engine/compare/compare.ts';
import { comparisonData, comparisonText } from '../engine/compare/report.ts';
import { CommandFailure, EXIT_BAD_USAGE } from './failure.ts';
import { readPlanFile } from './input.ts';

export async function diff(first: string, second: string, { json }: { json?: true }): Promise<void> {
  if (first === '-' && second === '-')
    throw new CommandFailure('Standard input can be read only once. Name a file.', EXIT_BAD_USAGE);
  const [before, after] = [await readPlanFile(first), await readPlanFile(second)];
  if (before.length !== after.length) {
    throw new CommandFailure(
      `${first} has ${plural(before.length, 'plan')} and ${second} has ${after.length}.\nPlans are compared in order, so give both the same number.`,
    );
  }
  const comparisons = before.map((plan, index) => compare(plan, after[index]!));
  console.log(
    json
      ? JSON.stringify({ comparisons: comparisons.map(comparisonData) }, null, 2)
      : comparisons.map(comparisonText).join('\n\n'),
  );
}
