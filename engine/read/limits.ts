import { ReadError } from './errors.ts';

/** Together these keep any input within a heap of 1 GB. */
export const MAX_INPUT_BYTES = 64 * 2 ** 20;
export const MAX_LINES = 2_000_000;
/** In all of an input's plans. */
export const MAX_NODES = 150_000;
export const MAX_PLANS = 50_000;
/** In one JSON, YAML or XML document. */
export const MAX_VALUES = 3_000_000;
/** Deeper than any planner's output, and shallow enough for every recursive walk over a plan. */
export const MAX_PLAN_DEPTH = 500;
/** In the structured formats, a level of the plan is a group in a list. */
export const MAX_NESTING = 2 * MAX_PLAN_DEPTH + 10;

const CUT_OUT = 'Cut out the part that you want to look at.';

/** An input that passes one of these limits is refused whole, even when some of its plans could be read. */
export class TooLargeError extends ReadError {
  constructor(limit: number, things: string) {
    super(`The input has more than ${limit.toLocaleString('en-US')} ${things}.`, CUT_OUT);
  }
}

export function tooDeep(line?: number): ReadError {
  return new ReadError(
    `The plan is nested more than ${MAX_PLAN_DEPTH} levels deep.`,
    'Paste the part of it that you want to look at.',
    line,
  );
}

export function refuseIfTooLarge(size: number): void {
  if (size > MAX_INPUT_BYTES) throw new ReadError('The input is larger than 64 MB.', CUT_OUT);
}

function refuseOver(limit: number, things: string, text: string, signs: RegExp): void {
  if (text.length <= limit) return;
  for (let count = 0; signs.test(text);) if (++count > limit) throw new TooLargeError(limit, things);
}

export function refuseIfTooManyLines(text: string): void {
  refuseOver(MAX_LINES, 'lines', text, /\r\n?|\n|\\n/g);
}

/** Counts what marks a node. A plan without such marks is counted as it is read. */
export function refuseIfTooManyNodes(text: string): void {
  for (const signs of [/-> {2}[A-Z]/g, /\(cost=/g, /Node Type|<Node-Type>/g])
    refuseOver(MAX_NODES, 'nodes', text, signs);
}

export function refuseIfTooManyValues(text: string): void {
  refuseOver(MAX_VALUES, 'values', text, /[,[{<]/g);
}
