/** Written plans, with the node that each line belongs to. */
export interface Output {
  readonly lines: readonly string[];
  /** By line: a node's id, or undefined for a line about the whole statement. */
  readonly nodeIds: readonly (number | undefined)[];
}

export class OutputBuilder implements Output {
  readonly lines: string[] = [];
  readonly nodeIds: (number | undefined)[] = [];
  nodeId: number | undefined;

  /** A literal or a name may hold line breaks, which the text and XML formats print as they are. */
  add(text: string): void {
    for (const line of text.includes('\n') ? text.split('\n') : [text]) {
      this.lines.push(line);
      this.nodeIds.push(this.nodeId);
    }
  }

  append(text: string): void {
    this.lines[this.lines.length - 1] += text;
  }

  /** Gives the lines that `write` adds to a node; without an id they stay with the current one. */
  within(nodeId: number | undefined, write: () => void): void {
    const outer = this.nodeId;
    this.nodeId = nodeId ?? outer;
    write();
    this.nodeId = outer;
  }
}
