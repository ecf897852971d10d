import type { PlanNode } from '../../plan/plan.ts';
import { getNumber, getText } from '../../plan/value.ts';
import { DISABLE_COST } from '../measures.ts';
import { eachNode, indexFor, setting, type Rule } from '../rule.ts';

const SWITCHES = new Map(
  Object.entries({
    'Seq Scan': 'seqscan',
    'Index Scan': 'indexscan',
    'Index Only Scan': 'indexscan',
    'Bitmap Heap Scan': 'bitmapscan',
    'Tid Scan': 'tidscan',
    'Nested Loop': 'nestloop',
    'Hash Join': 'hashjoin',
    'Merge Join': 'mergejoin',
    'Gather Merge': 'gathermerge',
    Materialize: 'material',
    Aggregate: 'hashagg',
    Sort: 'sort',
  }),
);

/** Before version 18, the penalty is in the cost of the node and of all above it. */
function addsPenalty({ properties, children }: PlanNode): boolean {
  const below = children.reduce((sum, child) => sum + (getNumber(child.properties, 'Total Cost') ?? 0), 0);
  const added =
    (getNumber(properties, 'Startup Cost') ?? 0) - Math.floor(below / DISABLE_COST) * DISABLE_COST;
  return added >= DISABLE_COST && added < 1.01 * DISABLE_COST;
}

export const disabledNode: Rule = {
  title: 'A node that is switched off is used anyway',
  ignoresStake: true,
  find: eachNode((node, measures) => {
    const name = SWITCHES.get(node.type);
    const isSwitchable =
      name !== undefined && (node.type !== 'Aggregate' || getText(node.properties, 'Strategy') === 'Hashed');
    if (node.properties.get('Disabled') !== true && !(isSwitchable && addsPenalty(node))) return undefined;
    return {
      stake: measures.self(node),
      evidence: `${isSwitchable ? `enable_${name} is off` : 'A setting or plan advice rules this node out'}, and the planner found no other way. It avoids such nodes at any price, so the rest of the plan may be worse too.`,
      advice: `Switch it on again${node.type === 'Seq Scan' || node.type === 'Sort' ? ', or add the index that would give the planner a choice' : ''}.`,
      remedies: [...(isSwitchable ? [setting(`enable_${name}`, 'on')] : []), indexFor(node)],
    };
  }),
};
