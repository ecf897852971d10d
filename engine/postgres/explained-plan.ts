import { buildPlan, type Plan } from '../plan/plan.ts';
import { isGroup, isList } from '../plan/value.ts';
import { withoutOptions } from '../plan/without-options.ts';
import { parseJson } from '../read/json-syntax.ts';
import { MAX_INPUT_BYTES } from '../read/limits.ts';
import type { ExplainOptions } from '../sql/options.ts';
import { plansToString } from '../write/write.ts';
import { RunFailure } from './errors.ts';
import type { ExplainResult } from './run-script.ts';

/** Run with these, one execution serves every view and every output format. They only change what is printed. */
export const FULL_DETAIL: ExplainOptions = { debug: true, range_table: true, format: 'json' };

export interface ExplainedPlan {
  /** As it was asked for. */
  readonly plan: Plan;
  /** The same nodes with the DEBUG and RANGE_TABLE fields. */
  readonly internals: Plan;
}

/** The plans in a FULL_DETAIL result. A rule can rewrite one statement into several, or into none. */
export function explainedPlans({
  output,
  options,
}: Pick<ExplainResult, 'output' | 'options'>): ExplainedPlan[] {
  if (output.length > MAX_INPUT_BYTES) {
    const hint =
      'Look for a very long constant in it, or use planscope explain, which prints a plan of any size.';
    throw new RunFailure({ kind: 'engine', message: 'The plan is larger than 64 MB.', hint });
  }
  const statements = parseJson(output).value;
  const unwanted = (['debug', 'range_table'] as const).filter((option) => !options[option]);
  return (isList(statements) ? statements : []).filter(isGroup).map((properties) => {
    let text: string | undefined;
    const plan: Plan = buildPlan(withoutOptions(properties, unwanted), {
      format: 'json',
      get text() {
        return (text ??= plansToString([plan], 'json'));
      },
    });
    return { plan, internals: buildPlan(properties, { format: 'json', text: output }) };
  });
}
