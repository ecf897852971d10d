import type { Span } from '../sql/tokens.ts';

/** Why a run failed. It is a plain value, so that it crosses the worker boundary whole. */
export interface RunError {
  readonly kind: 'sql' | 'cancelled' | 'engine';
  readonly message: string;
  readonly detail?: string;
  readonly hint?: string;
  /** The call stack, for an error inside a function. */
  readonly context?: string;
  /** The SQLSTATE. */
  readonly code?: string;
  /** The token that PostgreSQL points at, or else the whole statement. */
  readonly span?: Span;
  /** Set when it came from one of the scripts that a database starts with. `span` is then a place in that one. */
  readonly scriptIndex?: number;
}

export class RunFailure extends Error {
  readonly error: RunError;

  constructor(error: RunError) {
    super(error.message);
    this.error = error;
  }
}

/** Our own SQLSTATE, for a statement that would read or write a table with statistics only. */
export const STATISTICS_ONLY_CODE = 'PS001';

/** By SQLSTATE, for errors whose cause is different here than on a server. */
export const OWN_HINTS: Readonly<Record<string, string>> = {
  '53100': 'Tables and temporary files are held in memory here, up to 3 GB. Try it on fewer rows.',
  '53200': 'PostgreSQL has 2 GB of memory here. Try it on fewer rows, or with a lower work_mem.',
};

export const CANCELLED: RunError = { kind: 'cancelled', message: 'The run was cancelled.' };

export function asRunError(thrown: unknown): RunError {
  if (thrown instanceof RunFailure) return thrown.error;
  return { kind: 'engine', message: thrown instanceof Error ? thrown.message : String(thrown) };
}

/** Words a crash of the PostgreSQL process by what was thrown out of it. */
export function describeCrash(cause: unknown): RunError {
  const text = cause instanceof Error ? cause.message : '';
  if (/call stack|too much recursion/i.test(text)) {
    return {
      kind: 'sql',
      code: '54001',
      message: 'stack depth limit exceeded',
      hint: 'Look for a function or trigger that calls itself without end.',
    };
  }
  if (/allocation failed|out of memory|invalid (typed )?array length/i.test(text)) {
    return {
      kind: 'sql',
      code: '53200',
      message: 'out of memory',
      hint: 'Tables and temporary files are all held in memory here. Try it on fewer rows.',
    };
  }
  return {
    kind: 'engine',
    message: 'PostgreSQL crashed while running this statement.',
    detail: text || undefined,
    hint: 'The database is set back to where it was before the run.',
  };
}
