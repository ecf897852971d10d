import { nodeTitle } from '../plan/naming.ts';
import type { Plan, PlanNode } from '../plan/plan.ts';
import { isList, isScalar } from '../plan/value.ts';

const NOT_SEARCHED = new Set([
  'Node Type',
  'Parent Relationship',
  'Strategy',
  'Partial Mode',
  'Scan Direction',
  'Join Type',
  'Operation',
]);

function searchableText(node: PlanNode): string {
  const parts = [nodeTitle(node)];
  for (const [name, value] of node.properties) {
    if (typeof value === 'string' && !NOT_SEARCHED.has(name)) parts.push(value);
    else if (isList(value) && value.every(isScalar)) parts.push(value.join(', '));
  }
  return parts.join('\n').toLowerCase();
}

const indexes = new WeakMap<Plan, readonly string[]>();

/** The nodes whose operation, names or conditions hold the text, in any letter case. */
export function searchNodes(plan: Plan, text: string): PlanNode[] {
  const wanted = text.trim().toLowerCase();
  if (wanted === '') return [];
  const index = indexes.get(plan) ?? plan.nodes.map(searchableText);
  indexes.set(plan, index);
  return plan.nodes.filter(({ id }) => index[id]?.includes(wanted));
}
