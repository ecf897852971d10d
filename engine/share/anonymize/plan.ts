import { NODE_TYPES } from '../../plan/node-types.ts';
import { buildPlan, type Plan, type PlanNode } from '../../plan/plan.ts';
import { PROPERTIES, STATEMENT_FLAGS } from '../../plan/properties.ts';
import { Decimal, getText, isGroup, isList, type Group, type Value } from '../../plan/value.ts';
import type { Masks, NameKind } from './masks.ts';
import { CHOICES, SETTING_VALUE, SETTINGS, SUBPLAN_ID } from './vocabulary.ts';

/** Properties that hold one name, without quotes. Tables come first, so that an alias of the same name follows. */
const NAMES = new Map<string, NameKind>([
  ['Relation Name', 'table'],
  ['Tuplestore Name', 'table'],
  ['ENR Name', 'table'],
  ['Function Name', 'function'],
  ['CTE Name', 'cte'],
  ['Index Name', 'index'],
  ['Conflict Arbiter Indexes', 'index'],
  ['Schema', 'schema'],
  ['Alias', 'alias'],
  ['Relation', 'table'],
  ['Trigger Name', 'trigger'],
  ['Constraint Name', 'constraint'],
  ['Custom Plan Provider', 'name'],
  ['Sampling Method', 'function'],
  ['Subplan', 'alias'],
]);

const EXPRESSIONS = new Set(['Replaces', 'Relations', 'Sampling Parameters', 'Repeatable Seed', 'Eref']);
const NUMBER_LIST = /^(?:none|Unknown|[\d ()]+|\d+ to end|\d+ for \d+ bytes)$/;
const NUMBERED_SUBPLAN = new RegExp(
  String.raw`^(?:(?:InitPlan|SubPlan) ?)?(?:${SUBPLAN_ID})?(?: \(returns [$\d,]+\))?$`,
);
/** A hash of the query, by which it could be recognized. */
const LEFT_OUT = new Set(['Query Identifier', 'Plans', 'Plan']);
const JIT_OPTIONS = new Set(['Expressions', 'Deforming']);

/** Undefined leaves the text out: only what has a rule here gets through. */
function maskText(text: string, name: string, holder: string, masks: Masks): string | undefined {
  const property = PROPERTIES.get(name);
  if (CHOICES.get(name)?.has(text)) return text;
  if (name === 'Node Type') return NODE_TYPES.has(text) ? text : 'Unknown';
  if (name === 'Subplan Name' || name === 'Subplan') {
    if (NUMBERED_SUBPLAN.test(text)) return text;
    if (name === 'Subplan Name')
      return text.startsWith('CTE ') ? `CTE ${masks.name(text.slice(4), 'cte')}` : undefined;
  }
  if (name === 'Flags')
    return (
      text
        .split(', ')
        .filter((flag) => STATEMENT_FLAGS.has(flag))
        .join(', ') || 'none'
    );
  if (name === 'Query Text' || name === 'Remote SQL') return masks.query(text);
  const isQuoted = holder === 'Range Table' && (name === 'Alias' || name === 'Relation');
  if (isQuoted || EXPRESSIONS.has(name) || property?.section === 'Conditions') return masks.expression(text);
  const kind = NAMES.get(name);
  if (kind) return masks.name(text, kind);
  return property?.option && NUMBER_LIST.test(text) ? text : undefined;
}

function maskValue(value: Value, name: string, holder: string, masks: Masks): Value | undefined {
  if (typeof value === 'string') return maskText(value, name, holder, masks);
  if (isGroup(value)) return maskGroup(value, name, masks);
  if (isList(value))
    return value.map((item) => maskValue(item, name, holder, masks)).filter((item) => item !== undefined);
  return value instanceof Decimal && PROPERTIES.get(name)?.kind !== 'number' ? undefined : value;
}

function maskGroup(group: Group, holder: string, masks: Masks): Map<string, Value> {
  const masked = new Map<string, Value>();
  for (const [name, value] of group) {
    let kept: Value | undefined;
    if (holder === 'Settings')
      kept = SETTINGS.has(name) && SETTING_VALUE.test(String(value)) ? value : undefined;
    else if (!LEFT_OUT.has(name) && (PROPERTIES.has(name) || JIT_OPTIONS.has(name)))
      kept = maskValue(value, name, holder, masks);
    if (kept !== undefined) masked.set(name, kept);
  }
  return masked;
}

function maskNode(node: PlanNode, masks: Masks): Group {
  const masked = maskGroup(node.properties, 'Plan', masks);
  return node.children.length > 0
    ? masked.set(
        'Plans',
        node.children.map((child) => maskNode(child, masks)),
      )
    : masked;
}

/** The same tree and numbers, with stand-ins for all names and literals. Unknown properties are left out. */
export function maskPlan(plan: Plan, masks: Masks): Plan {
  for (const [property, kind] of NAMES) {
    for (const { properties } of plan.nodes) {
      const name = getText(properties, property);
      if (name !== undefined) masks.name(name, kind);
    }
  }
  const root = maskNode(plan.root, masks);
  const others = maskGroup(plan.properties, 'Query', masks);
  const leading = [...others].filter(([name]) => name === 'Query Text');
  const { format, loggedMs } = plan.source;
  return buildPlan(new Map([...leading, ['Plan', root], ...others]), { format, loggedMs, text: '' });
}
