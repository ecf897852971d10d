import type { Plan, PlanNode } from '../../plan/plan.ts';
import { hasFractionalRows, isVerbose } from '../../plan/traits.ts';
import { Decimal, inlineText, type Group } from '../../plan/value.ts';
import type { Printer } from '../../text-lines/form.ts';
import { printedNumber } from '../numbers.ts';
import type { OutputBuilder } from '../output.ts';

/** What the text writers share while they write one plan. */
export class TextContext {
  readonly plan: Plan;
  readonly output: OutputBuilder;
  readonly isVerbose: boolean;
  readonly isFromText: boolean;
  readonly #fractionalRows: boolean;
  readonly #nodes: ReadonlyMap<Group, PlanNode>;
  #prefix: string | undefined;

  constructor(plan: Plan, output: OutputBuilder) {
    this.plan = plan;
    this.output = output;
    this.isVerbose = isVerbose(plan);
    this.isFromText = plan.source.format === 'text';
    this.#fractionalRows = hasFractionalRows(plan);
    this.#nodes = new Map(plan.nodes.map((node) => [node.properties, node]));
  }

  nodeOf(group: Group): PlanNode | undefined {
    return this.#nodes.get(group);
  }

  /** `indent` counts levels of two spaces. */
  line(indent: number, text: string): void {
    this.output.add((this.#prefix ?? '  '.repeat(indent)) + text);
    this.#prefix = undefined;
  }

  /** Puts `prefix` where the indentation of the first line that `write` adds would be, if it adds any. */
  withPrefix(prefix: string, write: () => void): void {
    this.#prefix = prefix;
    write();
    this.#prefix = undefined;
  }

  printer(group: Group): Printer {
    return {
      group,
      print: (name) => {
        const value = group.get(name) ?? '';
        return value instanceof Decimal
          ? printedNumber(name, value, group, this.#fractionalRows)
          : inlineText(value);
      },
      isWorthPrinting: (name) => {
        const value = group.get(name);
        if (value === undefined) return false;
        if (this.isFromText) return true;
        return value instanceof Decimal ? value.value !== 0 : value !== false && value !== 'none';
      },
    };
  }
}
