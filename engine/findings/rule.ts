import type { PlanNode } from '../plan/plan.ts';
import type { Measures } from './measures.ts';

/** A change that can be tried. The database turns it into SQL, since only it knows keys, parents and what exists. */
export type Remedy =
  | {
      readonly kind: 'index' | 'joinIndex' | 'statistics' | 'vacuum' | 'rewriteTable';
      readonly nodeId: number;
    }
  | { readonly kind: 'foreignKeyIndex'; readonly constraint: string }
  | { readonly kind: 'setting'; readonly name: string; readonly value: string };

export interface Suspicion {
  readonly node: PlanNode;
  /** In the unit of `Measures`: what a cure could save at most. */
  readonly stake: number;
  /** Whole sentences, with this plan's numbers. */
  readonly evidence: string;
  readonly advice: string;
  readonly remedies?: readonly Remedy[];
  /** The nodes whose other findings are only symptoms of this one. */
  readonly explains?: readonly PlanNode[];
}

export interface Rule {
  readonly title: string;
  /** It says what is slow and not why, so a more telling finding on the same node takes its place. */
  readonly isGeneral?: true;
  /** It is worth telling however little is at stake, and sets its own limits. */
  readonly ignoresStake?: true;
  find(measures: Measures): Suspicion[];
}

/** For a rule that looks at one node at a time. */
export const eachNode =
  (look: (node: PlanNode, measures: Measures) => Omit<Suspicion, 'node'> | undefined | false): Rule['find'] =>
  (measures) =>
    measures.nodes.flatMap((node) => {
      const found = look(node, measures);
      return found ? [{ node, ...found }] : [];
    });

export const indexFor = ({ id }: PlanNode): Remedy => ({ kind: 'index', nodeId: id });
export const joinIndexFor = ({ id }: PlanNode): Remedy => ({ kind: 'joinIndex', nodeId: id });
export const setting = (name: string, value: string): Remedy => ({ kind: 'setting', name, value });

/** The next power of two, from the default of 4MB on. */
export function workMemFor(bytes: number): string {
  const megabytes = 2 ** Math.ceil(Math.log2(Math.max(4, bytes / 2 ** 20)));
  return megabytes >= 1024 ? '1GB' : `${megabytes}MB`;
}
