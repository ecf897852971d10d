import { formatMs, plural } from '../../analysis/quantities.ts';
import { getGroups, getNumber, getText } from '../../plan/value.ts';
import type { Rule } from '../rule.ts';

const MIN_SHARE = 0.2;
/** A foreign key that finds its row through an index takes less. */
const INDEXED_CHECK_MS = 0.15;

export const slowTrigger: Rule = {
  title: 'A trigger takes much of the time',
  find: ({ plan, whole, isTimed }) =>
    getGroups(plan.properties, 'Triggers').flatMap((trigger) => {
      const [ms, calls] = [getNumber(trigger, 'Time') ?? 0, getNumber(trigger, 'Calls') || 1];
      const constraint = getText(trigger, 'Constraint Name');
      if (!isTimed || ms < MIN_SHARE * whole || (constraint !== undefined && ms / calls < INDEXED_CHECK_MS))
        return [];
      const node = plan.nodes.find(({ type }) => type === 'ModifyTable') ?? plan.root;
      const searchesChildren = constraint !== undefined && getText(node.properties, 'Operation') !== 'Insert';
      return {
        node,
        stake: ms,
        evidence: `${constraint === undefined ? `Trigger ${getText(trigger, 'Trigger Name') ?? 'without a name'}` : `Checking ${constraint}`} takes ${formatMs(ms)} for ${plural(calls, 'call')}, ${formatMs(ms / calls)} each.`,
        advice: searchesChildren
          ? 'Each changed row is looked for in the referencing table. Index the foreign key’s columns there.'
          : 'Explain the statements inside it, or do their work once for the statement, with a transition table.',
        remedies: searchesChildren ? [{ kind: 'foreignKeyIndex', constraint } as const] : [],
      };
    }),
};
