/** Input that cannot be read as a plan: where, why, and what to do about it. */
export class ReadError extends Error {
  /** 1-based, in the text that was given. */
  readonly line: number | undefined;
  readonly remedy: string;

  constructor(cause: string, remedy: string, line?: number) {
    super(cause);
    this.remedy = remedy;
    this.line = line;
  }
}

/** The input is not a plan at all, and may well be SQL. */
export class NoPlanError extends ReadError {}

export const COPY_AGAIN =
  'Copy the plan again, whole and unedited. With psql, the flags -XqAt print it without a frame.';

/** Something that was read with a guess or passed over. The plan is shown all the same. */
export interface ReadWarning {
  readonly message: string;
  /** 1-based, in the text that was given. */
  readonly lines: readonly number[];
}
