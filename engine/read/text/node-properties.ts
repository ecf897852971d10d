import { getGroup, getGroups, type Group } from '../../plan/value.ts';
import { numberOrText } from '../../text-lines/form.ts';
import { OTHER_LINES } from '../../text-lines/forms.ts';
import { MAX_PLAN_DEPTH, tooDeep } from '../limits.ts';
import type { Draft } from './draft.ts';
import { readTarget } from './headline.ts';
import { TARGET_TABLE, WORKER } from './line-kinds.ts';
import type { PlanLine } from './plan-lines.ts';
import { isJitLine, pushTo, readJitLine, readProperty, type Members, type Unread } from './properties.ts';
import { scan, splitLabel, splitList } from './syntax.ts';

const SORT_GROUPS =
  /^((?:Full-sort|Pre-sorted) Groups): (\w+)\s+Sort Methods?: ([a-zN ,-]+?)((?:\s+(?:Average|Peak) \w+: \w+kB){0,4})$/;

function readSortGroups(members: Members, text: string): boolean {
  const [, name, count = '', methods = '', spaces = ''] = (text.length < 400 && SORT_GROUPS.exec(text)) || [];
  if (!name) return false;
  const group: Members = new Map([['Group Count', numberOrText(count)]]);
  group.set('Sort Methods Used', splitList(methods));
  for (const [, statistic, place, size = ''] of spaces.matchAll(/(\w+) (\w+): (\w+)kB/g)) {
    const earlier = getGroup(group, `Sort Space ${place}`) ?? [];
    group.set(
      `Sort Space ${place}`,
      new Map([...earlier, [`${statistic} Sort Space Used`, numberOrText(size)]]),
    );
  }
  members.set(name, group);
  return true;
}

function readSampling(members: Members, text: string): boolean {
  const [, method, rest = ''] = /^Sampling: (\S+) \((.*)\)$/s.exec(text) ?? [];
  if (!method) return false;
  let close = rest.length;
  scan(rest, undefined, (at, depth) => (close = depth < 0 ? Math.min(close, at) : close));
  members.set('Sampling Method', method).set('Sampling Parameters', splitList(rest.slice(0, close)));
  if (close < rest.length) members.set('Repeatable Seed', rest.slice(close + ') REPEATABLE ('.length));
  return true;
}

function hasGroupingSets({ headline, details }: Draft): boolean {
  if (headline.type !== 'Aggregate') return false;
  const keys = details.filter(({ text }) => /^(?:Group|Hash|Sort) Key:/.test(text));
  return keys.length > 1 || keys.some(({ text }) => text === 'Group Key: ()' || text.startsWith('Hash'));
}

/** Each hashed set has an entry of its own; sorted sets share one until a Sort Key starts the next. */
function readGroupingKey(members: Members, text: string): boolean {
  const { name = '', value = '' } = splitLabel(text) ?? {};
  if (!/^(?:Group|Hash|Sort) Key$/.test(name)) return false;
  let set = getGroups(members, 'Grouping Sets').at(-1) as Members | undefined;
  if (!set || name !== 'Group Key' || set.has('Hash Keys'))
    pushTo(members, 'Grouping Sets', (set = new Map()));
  if (name === 'Sort Key') set.set(name, splitList(value));
  else pushTo(set, `${name}s`, value === '()' ? [] : splitList(value));
  return true;
}

/** What follows a `Worker 0:` line and is the worker's, when indentation cannot tell. */
const WORKER_DETAIL = /^(?:Buffers|I\/O Timings|WAL|JIT|Sort Method|Pre-sorted Groups):/;
const TARGET_DETAIL = /^(?:Remote SQL|Batch Size):/;

function readDetails(draft: Draft, members: Members, unread: Unread): void {
  const inGroupingSets = hasGroupingSets(draft);
  const workers = new Map<string, Members>();
  /** The worker or target table that further lines may be indented under. */
  let nested: { members: Members; indent: number; hint: RegExp } | undefined;

  const read = (into: Members, line: PlanLine): void => {
    const jit = getGroup(into, 'JIT') as Members | undefined;
    if (line.text === 'JIT:') into.set('JIT', new Map());
    else if (jit && isJitLine(line)) readJitLine(jit, line, unread);
    else if (!readSortGroups(into, line.text) && !readSampling(into, line.text))
      readProperty(into, line, unread);
  };

  for (const line of draft.details) {
    const { text, indent } = line;
    const worker = WORKER.exec(text);
    const target = draft.headline.type === 'ModifyTable' ? TARGET_TABLE.exec(text) : null;
    const isFlat = indent <= draft.line.indent + 1;
    if (worker) {
      const number = worker[1]!;
      let group = number === 'N' ? undefined : workers.get(number);
      if (!group) pushTo(members, 'Workers', (group = new Map([['Worker Number', numberOrText(number)]])));
      workers.set(number, group);
      nested = { members: group, indent, hint: WORKER_DETAIL };
      read(group, { ...line, text: text.slice(worker[0].length) });
    } else if (target) {
      nested = { members: new Map(readTarget(target[2]!, 'ModifyTable')), indent, hint: TARGET_DETAIL };
      pushTo(members, 'Target Tables', nested.members);
    } else if (
      nested &&
      (indent > nested.indent || (isFlat && (nested.hint.test(text) || isJitLine(line))))
    ) {
      read(nested.members, line);
    } else if (text.startsWith('Elided Node ')) {
      if (text.startsWith('Elided Node Type') || !members.has('Elided Nodes'))
        pushTo(members, 'Elided Nodes', new Map());
      readProperty(getGroups(members, 'Elided Nodes').at(-1) as Members, line, unread);
    } else if (!(inGroupingSets && readGroupingKey(members, text))) {
      nested = undefined;
      read(members, line);
    }
  }
}

const MEMBER_PARENTS = new Set(['Append', 'Merge Append', 'BitmapAnd', 'BitmapOr']);

/** The text format shows this by a node's place. For the inputs of an extension's node it is unknown. */
function relationship({ label }: Draft, parent: Draft, position: number, inputs: number): string | undefined {
  const { type, isKnownType } = parent.headline;
  if (label) return label.text.startsWith('SubPlan') ? 'SubPlan' : 'InitPlan';
  if (MEMBER_PARENTS.has(type) || (type === 'ModifyTable' && inputs > 1)) return 'Member';
  if (type === 'Subquery Scan') return 'Subquery';
  return isKnownType && type !== 'Custom Scan' ? ['Outer', 'Inner'][position] : undefined;
}

/** A node and all below it, in the shape of the structured formats. */
export function nodeProperties(draft: Draft, unread: Unread, role?: string, depth = 0): Group {
  const { headline, label, line, children } = draft;
  if (depth > MAX_PLAN_DEPTH) throw tooDeep(line.number);
  const members: Members = new Map(headline.operation);
  if (role) members.set('Parent Relationship', role);
  if (label) members.set('Subplan Name', label.text);
  for (const [name, value] of headline.details) members.set(name, value);
  if (headline.rest || headline.lacksTable) {
    pushTo(members, OTHER_LINES, headline.rest || line.text);
    unread.push(line.number);
  }
  readDetails(draft, members, unread);
  // VERBOSE gives a function its schema, so a bare name there is the alias of a ROWS FROM.
  if (members.has('Function Call') && !members.has('Schema')) members.delete('Function Name');

  const inputs = children.filter((child) => !child.label).length;
  let position = 0;
  const plans = children.map((child) =>
    nodeProperties(
      child,
      unread,
      relationship(child, draft, child.label ? 0 : position++, inputs),
      depth + 1,
    ),
  );
  return plans.length > 0 ? members.set('Plans', plans) : members;
}
