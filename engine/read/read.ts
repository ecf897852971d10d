import { executionMs } from '../plan/plan.ts';
import { COPY_AGAIN, NoPlanError, ReadError, type ReadWarning } from './errors.ts';
import { findPlans, inputWarnings, type Findings } from './find-plans.ts';
import type { ReadPlan } from './found.ts';
import { refuseIfTooLarge, refuseIfTooManyLines, refuseIfTooManyNodes } from './limits.ts';
import { isBlank, toLines, type Line } from './lines.ts';
import { refuseOtherDatabases } from './other-databases.ts';
import { queryAmong } from './query-beside.ts';
import { looksBare, unwrappings } from './unwrap/unwrap.ts';

export interface Reading {
  /** At least one, in the order of the input. */
  readonly plans: readonly ReadPlan[];
  /** About the input as a whole; each plan has its own too. */
  readonly warnings: readonly ReadWarning[];
}

/** How much of a reading rests on guesses. */
function doubt({ plans, errors, strayLines, joins, looseEnds }: Findings): number {
  if (plans.length === 0) return Infinity;
  const doubtfulLines = plans
    .flatMap(({ warnings }) => warnings)
    .reduce((sum, { lines }) => sum + lines.length, 0);
  return 1000 * errors.length + 2 * (strayLines.length + doubtfulLines) + joins + looseEnds;
}

const UNSURE_JOIN =
  'A wrapped line was joined without a space. If a name looks wrong, a space belongs there.';

function likeliestReading(lines: readonly Line[]): { best?: Findings; warnings: ReadWarning[] } {
  const asItIs = looksBare(lines) ? findPlans(lines) : undefined;
  if (asItIs && doubt(asItIs) === 0) return { best: asItIs, warnings: [] };

  let best: Findings | undefined;
  let warnings: ReadWarning[] = [];
  for (const unwrapped of unwrappings(lines)) {
    const findings = findPlans(unwrapped.lines);
    const isRival = best !== undefined && best.plans.length > 0 && best.errors.length === 0;
    // Wraps at one width explain all broken lines or none. If some remain, the lines were wrapped between words.
    if (best && (doubt(findings) >= doubt(best) || (isRival && findings.joins > 0))) continue;
    const wasSound = isRival && best?.plans.every((plan) => plan.warnings.length === 0);
    warnings =
      wasSound && unwrapped.unsureJoins.length > 0
        ? [{ message: UNSURE_JOIN, lines: unwrapped.unsureJoins }]
        : [];
    best = findings;
    if (doubt(best) === 0) break;
  }
  return { best, warnings };
}

function noPlan(lines: readonly Line[]): NoPlanError {
  const first = lines.find((line) => !isBlank(line));
  if (!first) return new NoPlanError('The input is empty.', 'Give the output of EXPLAIN.');
  if (queryAmong(lines) !== undefined) {
    return new NoPlanError(
      'This is SQL, not a plan.',
      'Run it with EXPLAIN (ANALYZE, BUFFERS) and give the output.',
      first.number,
    );
  }
  return new NoPlanError(
    `No plan was found. The input starts with ${JSON.stringify(first.text.trim().slice(0, 40))}.`,
    'Give the output of PostgreSQL’s EXPLAIN as text, JSON, YAML or XML, or a log with auto_explain’s entries.',
    first.number,
  );
}

/** Reads every plan in a text, however it is wrapped. Throws a ReadError when there is none to read. */
export function readPlans(text: string): Reading {
  refuseIfTooLarge(text.length);
  refuseIfTooManyLines(text);
  refuseIfTooManyNodes(text);
  refuseOtherDatabases(text);
  const lines = toLines(text);
  const { best, warnings } = likeliestReading(lines);
  if (best?.plans.length) return { plans: best.plans, warnings: [...inputWarnings(best), ...warnings] };
  if (best?.errors[0]) throw best.errors[0];
  if (best?.strayLines[0])
    throw new ReadError(
      'This looks like part of a plan, but its start is missing or damaged.',
      COPY_AGAIN,
      best.strayLines[0],
    );
  throw noPlan(lines);
}

/** A log's plans are wanted slowest first; any others in the order that they were given. */
export function inReadingOrder(plans: readonly ReadPlan[]): readonly ReadPlan[] {
  if (!plans.some(({ plan }) => plan.source.loggedMs !== undefined)) return plans;
  return plans.toSorted((a, b) => (executionMs(b.plan) ?? 0) - (executionMs(a.plan) ?? 0));
}

/** `line 3`, `lines 3–5, 9`, with no more than a few ranges. */
export function describeLines(numbers: readonly number[]): string {
  const ranges: [number, number][] = [];
  for (const number of [...new Set(numbers)].toSorted((a, b) => a - b)) {
    const last = ranges.at(-1);
    if (last && number === last[1] + 1) last[1] = number;
    else ranges.push([number, number]);
  }
  const shown = ranges.slice(0, 8).map(([from, to]) => (from === to ? `${from}` : `${from}–${to}`));
  const isOne = ranges.length === 1 && !shown[0]?.includes('–');
  return `${isOne ? 'line' : 'lines'} ${shown.join(', ')}${ranges.length > shown.length ? ' and more' : ''}`;
}
