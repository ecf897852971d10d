import { buildPlan, type PlanSource } from '../plan/plan.ts';
import { PROPERTIES } from '../plan/properties.ts';
import { getGroup, getNumber, getText, isGroup, isList, type Group, type Value } from '../plan/value.ts';
import { ReadError, type ReadWarning } from './errors.ts';
import type { ReadPlan } from './found.ts';
import { refuseIfTooManyValues, TooLargeError } from './limits.ts';
import type { Line } from './lines.ts';
import { asPrinted } from './reprinted.ts';

/** Before version 13, one worker can have two entries. */
function mergeWorkers(workers: readonly Value[]): Value[] {
  const byNumber = new Map<unknown, Value>();
  for (const worker of workers) {
    const key = (isGroup(worker) ? getNumber(worker, 'Worker Number') : undefined) ?? worker;
    const earlier = byNumber.get(key);
    byNumber.set(key, isGroup(earlier) && isGroup(worker) ? new Map([...earlier, ...worker]) : worker);
  }
  return [...byNumber.values()];
}

/** A group from named values. A name that comes twice is a list in two parts, or else keeps both values. */
export function addMember(members: Map<string, Value>, name: string, value: Value): void {
  const earlier = members.get(name);
  if (isList(earlier) && isList(value))
    members.set(name, name === 'Workers' ? mergeWorkers([...earlier, ...value]) : [...earlier, ...value]);
  else members.set(earlier === undefined ? name : freeName(members, name), value);
}

const copyCounts = new WeakMap<Group, Map<string, number>>();

/** `Node (2)`, `Node (3)` … */
function freeName(members: Group, name: string): string {
  const counts = copyCounts.get(members) ?? new Map<string, number>();
  const count = (counts.get(name) ?? 1) + 1;
  copyCounts.set(members, counts.set(name, count));
  return `${name} (${count})`;
}

/** YAML and XML print an empty group or list as nothing at all, so its name has to tell which it is. */
export function emptyValue(name: string): Value | undefined {
  const kind = PROPERTIES.get(name)?.kind;
  if (kind === 'group') return new Map();
  return kind === 'list' || kind === 'groups' ? [] : undefined;
}

/** The statements in a value, however a program has wrapped them. */
function statementsIn(value: Value | undefined): Group[] {
  if (isList(value)) return value.flatMap(statementsIn);
  if (!isGroup(value)) return [];
  if (getGroup(value, 'Plan')?.has('Node Type')) return [value];
  if (value.has('Node Type')) return [new Map([['Plan', value]])];
  return [...value.values()].flatMap(statementsIn);
}

export const CUT_OFF =
  'The plan is cut off here. What came before is shown; later nodes and the totals are missing.';

/** The plans in a parsed JSON, YAML or XML document, which stood on `lines`. */
export function structuredPlans(
  value: Value | undefined,
  source: PlanSource,
  lines: readonly Line[],
  isCutOff: boolean,
): ReadPlan[] {
  const statements = statementsIn(value);
  const [first = 1, last = 1] = [lines[0]?.number, lines.findLast(({ text }) => text.trim() !== '')?.number];
  if (isCutOff && statements.length === 0) {
    throw new ReadError(
      'The plan is cut off before its first node.',
      'Copy it again, to its last line.',
      last,
    );
  }
  return statements.map((statement, index) => {
    const plan = buildPlan(asPrinted(statement), source);
    const warnings: ReadWarning[] = [];
    if (isCutOff && index === statements.length - 1) warnings.push({ message: CUT_OFF, lines: [last] });
    const isDamaged = plan.nodes.some(({ properties }) => {
      const children = properties.get('Plans') ?? [];
      return !isList(children) || !children.every(isGroup);
    });
    if (isDamaged)
      warnings.push({
        message: 'A "Plans" list holds something that is not a node, which is left out.',
        lines: [first],
      });
    return { plan, query: getText(statement, 'Query Text'), warnings };
  });
}

/** Runs a parser on `lines` joined, and gives its errors the numbers that those lines have in the input. */
export function parseLines<Result>(lines: readonly Line[], parse: (text: string) => Result): Result {
  const joined = lines.map(({ text }) => text).join('\n');
  refuseIfTooManyValues(joined);
  try {
    return parse(joined);
  } catch (error) {
    if (!(error instanceof ReadError) || error instanceof TooLargeError) throw error;
    throw new ReadError(
      error.message,
      error.remedy,
      lines[Math.min(error.line ?? 1, lines.length) - 1]?.number,
    );
  }
}
