import type { RunError } from '../postgres/errors.ts';
import { STAND_IN_NOTES, type StandIn } from './dump-rules.ts';
import type { LoadProblem, LoadReport, Script } from './script.ts';

const MAX_LISTED_PROBLEMS = 500;
const EXCERPT_CHARACTERS = 120;
const CAUSE_CHARACTERS = 400;

/** What happened while one script loaded. */
export class LoadLog {
  loadedCount = 0;
  readonly #script: Script;
  readonly #problems: LoadProblem[] = [];
  #problemCount = 0;
  #isCutOff = false;
  readonly #notes = new Set<string>();
  readonly #standIns = new Map<StandIn['kind'], string[]>();
  /** Problems come in order, so each line of the script is counted once. */
  #counted = { offset: 0, line: 1 };

  constructor(script: Script) {
    this.#script = script;
  }

  note(text: string): void {
    if (text) this.#notes.add(text);
  }

  stoodIn({ kind, name }: StandIn): void {
    this.#standIns.set(kind, [...(this.#standIns.get(kind) ?? []), name]);
  }

  #lineAt(offset: number): number {
    const { text } = this.#script;
    let { line } = this.#counted;
    for (
      let at = text.indexOf('\n', this.#counted.offset);
      at >= 0 && at < offset;
      at = text.indexOf('\n', at + 1)
    )
      line++;
    this.#counted = { offset, line };
    return line;
  }

  /** `linesBelow` is how far below `offset` the fault is, for a row of a COPY. */
  problem(
    statement: string,
    offset: number,
    { message, detail }: Pick<RunError, 'message' | 'detail'>,
    linesBelow = 0,
  ): void {
    if (this.#problemCount++ >= MAX_LISTED_PROBLEMS) return;
    this.#problems.push({
      line: this.#lineAt(offset) + linesBelow,
      statement: statement.slice(0, EXCERPT_CHARACTERS).replace(/\s+/g, ' '),
      cause: (detail ? `${message}. ${detail}` : message).slice(0, CAUSE_CHARACTERS),
    });
  }

  cutOff(statement: string, offset: number, message: string): void {
    this.#isCutOff = true;
    this.problem(statement, offset, { message });
  }

  get report(): LoadReport {
    const standIns = [...this.#standIns].map(
      ([kind, names]) => `${STAND_IN_NOTES[kind]}: ${names.join(', ')}.`,
    );
    return {
      name: this.#script.name,
      loadedCount: this.loadedCount,
      problems: this.#problems,
      problemCount: this.#problemCount,
      isCutOff: this.#isCutOff,
      notes: [...this.#notes, ...standIns],
    };
  }
}
