import { send } from '../postgres/connection.ts';
import { RunFailure } from '../postgres/errors.ts';
import { runUpTo, type RunRequest } from '../postgres/run-script.ts';
import type { Machine } from '../postgres/wasm/machine.ts';
import { probePlanner } from '../postgres/wasm/planner-probe.ts';
import { readExplainPrefix } from '../sql/explain-syntax.ts';
import type { ExplainOptions } from '../sql/options.ts';
import { withExplain } from '../sql/rewrite.ts';
import type { Statement } from '../sql/split.ts';
import { keyword, nextToken } from '../sql/tokens.ts';
import { gatherEvidence, type Evidence } from './evidence.ts';

/** One plan of a run. */
export interface TraceTarget {
  readonly request: RunRequest;
  /** Where its statement starts in the script. */
  readonly start: number;
  /** Which of the statement's plans; a rule can make several. */
  readonly planIndex: number;
}

export const commandOf = ({ text }: Statement): string =>
  keyword(nextToken(text, readExplainPrefix(text)?.bodyStart ?? 0));

/** The statement under an EXPLAIN with these options in place of its own. */
export function explainedWith(statement: Statement, { request }: TraceTarget, options: ExplainOptions) {
  const prefix = readExplainPrefix(statement.text);
  const from = prefix?.bodyStart ?? 0;
  const body = { ...statement, start: statement.start + from, text: statement.text.slice(from) };
  const isGeneric = !options.analyze && (prefix?.options.generic_plan ?? request.options.generic_plan);
  return withExplain(
    body,
    isGeneric ? { ...options, generic_plan: true } : options,
    {},
    request.parameters ?? {},
  );
}

export async function explainText(
  machine: Machine,
  statement: Statement,
  target: TraceTarget,
  options: ExplainOptions,
): Promise<string> {
  return (await send(machine, explainedWith(statement, target, options))).rows
    .map(([line]) => line)
    .join('\n');
}

/** Runs the script up to the target, and watches that being planned. Nothing of it is executed. */
export async function watchPlanning(
  machine: Machine,
  target: TraceTarget,
): Promise<{ statement: Statement; evidence: Evidence }> {
  const statement = await runUpTo(machine, target.request, target.start);
  const plannings = await probePlanner(machine.internals, () => explainText(machine, statement, target, {}));
  // For a prepared statement, a generic plan may be made and then dropped for a custom one.
  const planning = commandOf(statement) === 'execute' ? plannings.at(-1) : plannings[target.planIndex];
  if (!planning) {
    throw new RunFailure({
      kind: 'sql',
      message: 'PostgreSQL did not plan this statement: it had a plan from before.',
      hint: 'Trace the first EXECUTE of a prepared statement, or its query itself.',
    });
  }
  return { statement, evidence: await gatherEvidence(machine, planning) };
}
