import { lastDescendantId, type Plan, type PlanNode } from '../plan/plan.ts';
import { getText, inlineText, isGroup } from '../plan/value.ts';

/** Literals and quoted names are matched only so that nothing inside them is taken for a citation. */
const CITATION = /'[^']*'|"[^"]*"|(\$\d+)|\b((?:InitPlan|SubPlan) \w+)/g;
const NOT_EXPRESSIONS = new Set(['Plans', 'Workers', 'Subplan Name', 'Remote SQL']);

function citedNames(text: string): string[] {
  if (!text.includes('$') && !text.includes('Plan ')) return [];
  return [...text.matchAll(CITATION)].flatMap((match) => match[1] ?? match[2] ?? []);
}

function cteOf(scan: PlanNode, definitions: ReadonlyMap<string, PlanNode>): PlanNode | undefined {
  const name = getText(scan.properties, 'CTE Name');
  for (let below = scan, scope: PlanNode | undefined = scan; scope; below = scope, scope = scope.parent) {
    const cte = definitions.get(`${scope.id} CTE ${name}`);
    // Within a CTE, only the CTEs before it are in scope: its own name means one further out.
    if (cte && (below === scope || below.role !== 'cte' || cte.id < below.id)) return cte;
  }
  return undefined;
}

/**
 * For each InitPlan, SubPlan and CTE, the nodes that use it. All three generations of names are followed: `$0`,
 * `(InitPlan 1).col1` and `(InitPlan expr_1).col1`. Without VERBOSE, a use in a select list cannot be seen.
 */
export function subplanUsers(plan: Plan): Map<PlanNode, PlanNode[]> {
  const users = new Map<PlanNode, PlanNode[]>();
  const ctes = new Map<string, PlanNode>();
  const byName = new Map<string, PlanNode[]>();
  for (const node of plan.nodes) {
    const role = node.role;
    if (role === 'input') continue;
    users.set(node, []);
    const name = getText(node.properties, 'Subplan Name') ?? '';
    if (role === 'cte') ctes.set(`${node.parent?.id} ${name}`, node);
    else for (const cited of citedNames(name)) byName.set(cited, [...(byName.get(cited) ?? []), node]);
  }
  if (users.size === 0) return users;

  const addUser = (subplan: PlanNode | undefined, node: PlanNode): void => {
    const list = subplan && users.get(subplan);
    if (list && list.at(-1) !== node) list.push(node);
  };
  for (const node of plan.nodes) {
    if (node.type === 'CTE Scan') addUser(cteOf(node, ctes), node);
    for (const [name, value] of node.properties) {
      if (NOT_EXPRESSIONS.has(name) || isGroup(value) || !(typeof value === 'string' || Array.isArray(value)))
        continue;
      for (const cited of citedNames(inlineText(value))) {
        for (const subplan of byName.get(cited) ?? []) {
          const owner = subplan.parent ?? subplan;
          const inScope =
            subplan.role === 'subPlan' || (node.id >= owner.id && node.id <= lastDescendantId(owner));
          if (inScope) addUser(subplan, node);
        }
      }
    }
  }
  return users;
}
