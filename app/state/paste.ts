import { readIfPlan } from '../../engine/read/classify.ts';
import { ReadError } from '../../engine/read/errors.ts';
import { inReadingOrder } from '../../engine/read/read.ts';
import { lineAndColumn, type Span } from '../../engine/sql/tokens.ts';
import { useDraft } from './draft.ts';
import { currentPlan, showPlans } from './plans.ts';
import { abandonRun } from './run.ts';
import { lineMark, useWorkbench } from './workbench.ts';

/**
 * Shows the plans in the Query editor, or in a part of it, without PostgreSQL. False when the text is not meant as
 * a plan; true also when it is one that could not be read, which is then reported.
 */
export function showPastedPlans(part?: Span): boolean {
  const { query } = useDraft.getState();
  // Empty lines in place of what is above keep the line numbers those of the editor.
  const text = part
    ? '\n'.repeat(lineAndColumn(query, part.start).line - 1) + query.slice(part.start, part.end)
    : query;
  try {
    const reading = readIfPlan(text);
    if (!reading) return false;
    abandonRun();
    const plans = inReadingOrder(reading.plans).map(({ plan, query: beside, warnings }) => ({
      plan,
      internals: plan,
      query: beside,
      warnings: [...reading.warnings, ...warnings],
    }));
    useWorkbench.setState({ problem: undefined, notices: [] });
    showPlans(plans, 0);
  } catch (error) {
    if (!(error instanceof ReadError)) throw error;
    abandonRun();
    const mark = error.line === undefined ? undefined : lineMark(query, error.line);
    useWorkbench.setState({
      problem: {
        kind: 'engine',
        message: error.message,
        hint: error.remedy,
        mark,
        keptPlan: currentPlan()?.plan,
      },
      notices: [],
    });
  }
  useDraft.setState({ example: undefined });
  return true;
}
