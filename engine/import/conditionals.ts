/** Follows psql's `\if`. A block whose condition takes a variable is passed over whole, since none are set here. */
export class Conditionals {
  /** For each open block: whether this branch runs, and whether a later one still may. */
  readonly #open: { runs: boolean; isSettled: boolean }[] = [];

  get isSkipping(): boolean {
    return this.#open.some(({ runs }) => !runs);
  }

  /** Undefined for any other command. */
  follow(command: string): 'followed' | 'unknown' | undefined {
    const [, word, condition = ''] = /^\\(if|elif|else|endif)\b\s*(\S*)/.exec(command) ?? [];
    if (!word) return undefined;
    if (word === 'if') this.#open.push({ runs: false, isSettled: this.isSkipping });
    const block = word === 'endif' ? void this.#open.pop() : this.#open.at(-1);
    if (!block) return 'followed';
    const isTrue = word === 'else' || /^(?:t|true|y|yes|on|1)$/i.test(condition);
    const isUnknown = !block.isSettled && !isTrue && !/^(?:f|false|n|no|off|0)$/i.test(condition);
    block.runs = isTrue && !block.isSettled;
    block.isSettled ||= isTrue || isUnknown;
    return isUnknown ? 'unknown' : 'followed';
  }
}
