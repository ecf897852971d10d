import { SCAN_TESTS, testsIn } from '../findings/conditions.ts';
import { comparison, operands, unqualified } from '../findings/expressions.ts';
import { groupBy } from '../plan/group-by.ts';
import { keyCondition, nodeTitle, TARGET_PROPERTIES } from '../plan/naming.ts';
import { nodeType } from '../plan/node-types.ts';
import { isGather, type Plan, type PlanNode } from '../plan/plan.ts';
import { getNumber, getText } from '../plan/value.ts';

export const spills = ({ properties }: PlanNode): boolean =>
  getText(properties, 'Sort Space Type') === 'Disk' ||
  (getNumber(properties, 'Hash Batches') ?? getNumber(properties, 'HashAgg Batches') ?? 1) > 1;

/** The same for two plans that do the same things in the same order. */
export const shapeOf = ({ nodes }: Plan): string =>
  nodes.map((node) => `${node.depth} ${nodeTitle(node)} ${spills(node)}`).join('\n');

export const isJoin = (node: PlanNode): boolean =>
  nodeType(node.type).family === 'join' && node.inputs.length === 2;

/** What a scan reads. A node that writes a table is no scan of it. */
export function sourceOf({ type, properties }: PlanNode): string | undefined {
  const name = TARGET_PROPERTIES.find((property) => properties.has(property));
  return name && type !== 'ModifyTable' ? `${name} ${getText(properties, name)}` : undefined;
}

/** Nodes that do the same job in different ways. */
function jobOf(node: PlanNode): string {
  if (isJoin(node)) return 'join';
  if (isGather(node)) return 'gather';
  if (['Aggregate', 'Group', 'Unique'].includes(node.type))
    return getText(node.properties, 'Partial Mode') === 'Partial' ? 'partial' : 'group';
  return node.type.replace(/^(?:Incremental|Merge) (?=Sort|Append)/, '');
}

/** A join's condition, whichever side is written first. */
function conditionKey(node: PlanNode): string | undefined {
  const text = keyCondition(node)?.text;
  if (text === undefined || !isJoin(node)) return text;
  return operands(text, 'AND')
    .map((sql) => comparison(sql)?.toSorted().join() ?? sql)
    .toSorted()
    .join();
}

/** What a node tests, without what VERBOSE and the order of writing change. */
export function testsOf(node: PlanNode): string {
  return testsIn(node, [...SCAN_TESTS, 'Hash Cond', 'Merge Cond', 'Join Filter'])
    .map((sql) => unqualified(sql))
    .map((sql) => comparison(sql)?.toSorted().join() ?? sql)
    .toSorted()
    .join();
}

export class Matching {
  /** By node id, the node of the other plan. */
  readonly inAfter: (PlanNode | undefined)[] = [];
  readonly inBefore: (PlanNode | undefined)[] = [];
  readonly #before: Plan;
  readonly #after: Plan;
  /** For each node, a fingerprint of the set of scans that feed it. Matched scans count as the same. */
  readonly #feeding = new Map<PlanNode, number>();

  constructor(before: Plan, after: Plan) {
    this.#before = before;
    this.#after = after;
    const alias = (node: PlanNode): string => getText(node.properties, 'Alias') ?? '';
    this.#pair((node) => sourceOf(node) && `${sourceOf(node)} ${alias(node)}`);
    this.#pair(sourceOf);
    // A table that was renamed, or swapped for a copy.
    this.#pair((node) => sourceOf(node) && alias(node));
    for (const [side, { nodes }] of [before, after].entries()) {
      for (const node of nodes.toReversed()) {
        const identity = side === 0 ? node.id : (this.inBefore[node.id]?.id ?? before.nodes.length + node.id);
        const own = sourceOf(node)
          ? Math.imul(identity + 1, 0x9e3779b1) ^ Math.imul(identity + 7, identity + 0x85ebca6b)
          : 0;
        this.#feeding.set(
          node,
          sourceOf(node) ? own : node.inputs.reduce((sum, input) => (sum + this.#feeding.get(input)!) | 0, 0),
        );
      }
    }
    const others = (key: (node: PlanNode) => string | undefined): void =>
      this.#pair((node) => (sourceOf(node) ? undefined : key(node)));
    others((node) => getText(node.properties, 'Index Name'));
    others((node) => `${this.feeding(node)} ${nodeTitle(node)} ${conditionKey(node)}`);
    others((node) =>
      node.type === 'Bitmap Index Scan' ? undefined : `${this.feeding(node)} ${jobOf(node)}`,
    );
    others((node) => conditionKey(node) && `${jobOf(node)} ${conditionKey(node)}`);
    others((node) =>
      ['Limit', 'ModifyTable', 'Append', 'group'].includes(jobOf(node)) ? jobOf(node) : undefined,
    );
  }

  feeding(node: PlanNode): number {
    return this.#feeding.get(node)!;
  }

  /** Pairs the nodes that are left and have the same key, in the order in which they are printed. */
  #pair(keyOf: (node: PlanNode) => string | undefined): void {
    const waiting = groupBy(this.#before.nodes.toReversed(), (node) =>
      this.inAfter[node.id] ? undefined : keyOf(node),
    );
    for (const node of this.#after.nodes) {
      const partner = this.inBefore[node.id] ? undefined : waiting.get(keyOf(node) ?? '')?.pop();
      if (partner) [this.inBefore[node.id], this.inAfter[partner.id]] = [partner, node];
    }
  }
}
