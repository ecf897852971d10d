export const EXIT_BAD_INPUT = 1;
export const EXIT_BAD_USAGE = 2;

/** Ends the command with a message that is meant for the person. */
export class CommandFailure extends Error {
  readonly exitCode: number;

  constructor(message: string, exitCode = EXIT_BAD_INPUT) {
    super(message);
    this.exitCode = exitCode;
  }
}
