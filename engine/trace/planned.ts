import type { Planning } from '../postgres/wasm/planner-probe.ts';
import { quoteIdentifier } from '../sql/identifiers.ts';
import { descendants, type PgNode } from './node-text.ts';

const INPUT_FIELDS = ['lefttree', 'righttree', 'appendplans', 'mergeplans', 'bitmapplans', 'subplan'];
export const RTE_RELATION = 0;
export const RTE_JOIN = 2;

export const inputsOf = (plan: PgNode): PgNode[] => INPUT_FIELDS.flatMap((field) => plan.nodes(field));
export const idOf = (plan: PgNode): number => plan.number('plan_node_id');
export const isJoin = (plan: PgNode): boolean => plan.fields.has('joinqual');

export function aliasOf(entry: PgNode | undefined): string {
  return quoteIdentifier(entry?.node('eref')?.text('aliasname') ?? '?');
}

/** A join's sides are joins again, or places in the range table. */
export type JoinTree = Join | readonly number[];

export interface Join {
  readonly plan: PgNode;
  readonly outer: JoinTree;
  readonly inner: JoinTree;
}

export const leavesOf = (tree: JoinTree): number[] =>
  'plan' in tree ? [...leavesOf(tree.outer), ...leavesOf(tree.inner)] : [...tree];

/** A PlannedStmt. Its range table holds those of all subqueries, one after the other. */
export class Planned {
  readonly statement: PgNode;
  readonly plans: readonly PgNode[];
  readonly parents = new Map<PgNode, PgNode>();
  readonly #entries: readonly PgNode[];
  readonly #planNames: Planning['planNames'];

  constructor({ statement, planNames }: Planning) {
    this.statement = statement;
    this.#planNames = planNames;
    this.#entries = statement.nodes('rtable');
    const all = descendants([...statement.nodes('planTree'), ...statement.nodes('subplans')]);
    // Grouping sets keep further Agg and Sort structs, which never run as nodes.
    const chained = new Set(descendants(all.flatMap((node) => node.nodes('chain'))));
    this.plans = all.filter((node) => node.declaredBy.has('plan_node_id') && !chained.has(node));
    for (const plan of this.plans) for (const input of inputsOf(plan)) this.parents.set(input, plan);
  }

  entry(rti: number): PgNode | undefined {
    return this.#entries[rti - 1];
  }

  /** Where a subquery's entries start. Undefined when the subquery is not in the plan. */
  offsetOf(root: number): number | undefined {
    const name = this.#planNames.get(root);
    if (name === '') return 0;
    return this.statement
      .nodes('subrtinfos')
      .find((info) => info.text('plan_name') === name && !info.flag('dummy'))
      ?.number('rtoffset');
  }

  subqueryOf(rti: number): { name: string; offset: number } {
    const info = this.statement.nodes('subrtinfos').findLast((known) => known.number('rtoffset') < rti);
    return { name: info?.text('plan_name') ?? '', offset: info?.number('rtoffset') ?? 0 };
  }

  /** The table that a partition or an inheriting table was reached through, or else `rti` itself. */
  topParent(rti: number): number {
    const parent = this.statement
      .nodes('appendRelations')
      .find((info) => info.number('child_relid') === rti)
      ?.number('parent_relid');
    return parent && this.entry(parent)?.number('rtekind') === RTE_RELATION ? this.topParent(parent) : rti;
  }

  /** An outer join counts among a set's relations, and is no table. */
  withoutJoins(rtis: readonly number[]): number[] {
    return rtis.filter((rti) => this.entry(rti)?.number('rtekind') !== RTE_JOIN);
  }

  joinTree(plan: PgNode): Join {
    return { plan, outer: this.#side(plan.node('lefttree')!), inner: this.#side(plan.node('righttree')!) };
  }

  #side(plan: PgNode): JoinTree {
    // A Subquery Scan or an Append that had nothing to do is gone from the plan, but was what got joined.
    const elided = this.statement.nodes('elidedNodes').findLast((node) => idOf(node) === idOf(plan));
    if (elided) return this.withoutJoins(elided.numbers('relids'));
    if (isJoin(plan)) return this.joinTree(plan);
    const own = [plan.number('scanrelid'), ...plan.numbers('apprelids'), ...plan.numbers('relids')].filter(
      Boolean,
    );
    const [input] = inputsOf(plan);
    return own.length > 0 || !input ? this.withoutJoins(own) : this.#side(input);
  }
}
