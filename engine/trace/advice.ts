import { query } from '../postgres/connection.ts';
import type { Machine } from '../postgres/wasm/machine.ts';
import type { Evidence } from './evidence.ts';
import type { PgNode } from './node-text.ts';
import { isJoin, RTE_JOIN, type Join, type JoinTree } from './planned.ts';

/** What makes the planner take another way. */
export interface Forcing {
  /** For pg_plan_advice. */
  readonly advice: string;
  /** Advice cannot name the index of a bitmap, so its rivals are hidden. */
  readonly hiddenIndexes?: readonly number[];
  /** The genetic search would hit on the advised join order only by chance. */
  readonly withoutGeqo?: boolean;
}

const quoted = (name: string): string =>
  /^[a-z_][a-z\d_]*$/.test(name) ? name : `"${name.replaceAll('"', '""')}"`;

export function qualifiedName({ catalog }: Evidence, oid: string): string {
  const { schema = '', name = '' } = catalog.relation[oid] ?? {};
  return `${quoted(schema.replace(/^pg_temp_\d+$/, 'pg_temp'))}.${quoted(name)}`;
}

/** `alias#occurrence/schema.partition@subquery`, without the parts that are not needed. */
export function adviceName(evidence: Evidence, rti: number): string {
  const { planned } = evidence;
  const aliasAt = (place: number): string => planned.entry(place)?.node('eref')?.text('aliasname') ?? '';
  const [top, subquery] = [planned.topParent(rti), planned.subqueryOf(rti)];
  let occurrence = 1;
  for (let other = subquery.offset + 1; other < top; other++) {
    if (
      aliasAt(other) === aliasAt(top) &&
      planned.entry(other)?.number('rtekind') !== RTE_JOIN &&
      planned.topParent(other) === other
    )
      occurrence++;
  }
  return [
    quoted(aliasAt(top)),
    occurrence > 1 ? `#${occurrence}` : '',
    top === rti ? '' : `/${qualifiedName(evidence, planned.entry(rti)!.text('relid'))}`,
    subquery.name && `@${quoted(subquery.name)}`,
  ].join('');
}

const holds = (tree: JoinTree, plan: PgNode): boolean =>
  'plan' in tree && (tree.plan === plan || holds(tree.outer, plan) || holds(tree.inner, plan));

/** The order of all joins around `plan`, as it is or with that join's sides swapped. */
export function joinOrder(evidence: Evidence, plan: PgNode, isSwapped: boolean): string {
  const { planned } = evidence;
  const whole = planned.plans
    .filter(isJoin)
    .map((join) => planned.joinTree(join))
    .find((tree) => holds(tree, plan)) as Join;
  const write = (tree: JoinTree): string => {
    if (!('plan' in tree)) {
      const names = tree.map((rti) => adviceName(evidence, rti));
      return names.length > 1 ? `{${names.join(' ')}}` : names.join('');
    }
    const [outer, inner] =
      isSwapped && tree.plan === plan ? [tree.inner, tree.outer] : [tree.outer, tree.inner];
    return `${write(outer)} ${'plan' in inner ? `(${write(inner)})` : write(inner)}`;
  };
  return `JOIN_ORDER(${write(whole)})`;
}

/** It lasts until the session is reset. Advice that the script has set stays in force. */
export async function force(
  machine: Machine,
  { advice, hiddenIndexes = [], withoutGeqo }: Forcing,
): Promise<void> {
  await query(
    machine,
    `SELECT set_config('pg_plan_advice.advice', concat(current_setting('pg_plan_advice.advice'), ' ', $1::text), false)`,
    [advice],
  );
  // A prepared statement would keep the plan that it has, and say nothing about the advice.
  await query(machine, 'DISCARD PLANS; SET pg_plan_advice.always_store_advice_details = on');
  if (withoutGeqo) await query(machine, 'SET geqo = off');
  if (hiddenIndexes.length > 0)
    await query(machine, 'UPDATE pg_index SET indisvalid = false WHERE indexrelid = ANY ($1::oid[])', [
      `{${hiddenIndexes.join(',')}}`,
    ]);
}
