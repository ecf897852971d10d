import type { Format } from '../sql/options.ts';
import {
  getGroup,
  getGroups,
  getNumber,
  getText,
  isGroup,
  isList,
  isScalar,
  type Group,
  type Value,
} from './value.ts';

/** How a node serves its parent: by feeding it rows, or as a plan that an expression or CTE Scan calls on. */
export type Role = 'input' | 'initPlan' | 'subPlan' | 'cte';

export interface PlanNode {
  /** The node's place in the order that EXPLAIN prints, from 0. */
  readonly id: number;
  /** "Node Type" as the structured formats spell it: a HashAggregate is an `Aggregate`. */
  readonly type: string;
  readonly parent: PlanNode | undefined;
  readonly children: readonly PlanNode[];
  readonly depth: number;
  readonly role: Role;
  /** The children that feed it rows. */
  readonly inputs: readonly PlanNode[];
  /** Everything that was printed for the node, unknown properties too. Its "Plans" are the children. */
  readonly properties: Group;
}

export interface PlanSource {
  readonly format: Format;
  /** The plan as PostgreSQL printed it, without whatever it was wrapped in. */
  readonly text: string;
  /** For each line of a text plan, the node that it belongs to. Absent when its indentation does not show the tree. */
  readonly lineNodeIds?: readonly (number | undefined)[];
  /** The duration on the log line that announced the plan. */
  readonly loggedMs?: number;
}

export interface Plan {
  readonly root: PlanNode;
  /** Indexed by id. */
  readonly nodes: readonly PlanNode[];
  /** What was printed for the statement as a whole. Its "Plan" is the root's properties. */
  readonly properties: Group;
  readonly source: PlanSource;
}

/** Plans that an extension prints inside a property, as Citus does for the part that its workers run. */
function embeddedPlans(value: Value, found: Group[]): void {
  if (isList(value)) for (const item of value) embeddedPlans(item, found);
  else if (isGroup(value) && value.has('Node Type')) found.push(value);
  else if (isGroup(value)) for (const item of value.values()) embeddedPlans(item, found);
}

function childGroups(properties: Group): Group[] {
  const found: Group[] = [];
  properties.forEach((value, name) => {
    if (name === 'Plans') for (const child of getGroups(properties, name)) found.push(child);
    else if (!isScalar(value)) embeddedPlans(value, found);
  });
  return found;
}

function roleIn(properties: Group): Role {
  const relationship = properties.get('Parent Relationship');
  if (relationship === 'SubPlan') return 'subPlan';
  if (relationship !== 'InitPlan') return 'input';
  return getText(properties, 'Subplan Name')?.startsWith('CTE ') ? 'cte' : 'initPlan';
}

/** Makes a Plan of one statement's output in the shape that the structured formats have. */
export function buildPlan(properties: Group, source: PlanSource): Plan {
  const nodes: PlanNode[] = [];
  const build = (group: Group, parent: PlanNode | undefined): PlanNode => {
    const [children, inputs]: [PlanNode[], PlanNode[]] = [[], []];
    const type = getText(group, 'Node Type') ?? 'Unknown';
    const node = {
      id: nodes.length,
      type,
      parent,
      children,
      depth: parent ? parent.depth + 1 : 0,
      role: parent ? roleIn(group) : 'input',
      inputs,
      properties: group,
    };
    nodes.push(node);
    for (const childGroup of childGroups(group)) {
      const child = build(childGroup, node);
      children.push(child);
      if (child.role === 'input') inputs.push(child);
    }
    return node;
  };
  return { root: build(getGroup(properties, 'Plan') ?? new Map(), undefined), nodes, properties, source };
}

export const loopsOf = (node: PlanNode): number | undefined => getNumber(node.properties, 'Actual Loops');
export const wasNeverExecuted = (node: PlanNode): boolean => loopsOf(node) === 0;
export const isGather = (node: PlanNode): boolean => node.type === 'Gather' || node.type === 'Gather Merge';

/** The last id under a node: its subtree is the ids from its own to this one. */
export function lastDescendantId(node: PlanNode): number {
  let last = node;
  for (let child = last.children.at(-1); child; child = last.children.at(-1)) last = child;
  return last.id;
}

/** Execution Time, or what stands for it in old versions and in logs. */
export function executionMs(plan: Plan): number | undefined {
  const { properties } = plan;
  return (
    getNumber(properties, 'Execution Time') ?? getNumber(properties, 'Total Runtime') ?? plan.source.loggedMs
  );
}
