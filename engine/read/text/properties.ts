import { PROPERTIES } from '../../plan/properties.ts';
import { getList, type Value } from '../../plan/value.ts';
import { numberOrText } from '../../text-lines/form.ts';
import { OTHER_LINES, TEXT_UNITS } from '../../text-lines/forms.ts';
import { addMember } from '../structured.ts';
import { readPacked, statementLabel } from './line-kinds.ts';
import type { PlanLine } from './plan-lines.ts';
import { splitLabel, splitList } from './syntax.ts';

export type Members = Map<string, Value>;

/** Collects the numbers of the lines that were kept as they are. */
export type Unread = number[];

function typedValue(name: string, text: string): Value {
  const kind = PROPERTIES.get(name)?.kind;
  if (kind === 'text') return text;
  if (kind === 'list') return splitList(text);
  if (text === 'true' || text === 'false') return text === 'true';
  const unit = TEXT_UNITS.get(name);
  return numberOrText(unit && text.endsWith(unit) ? text.slice(0, -unit.length).trimEnd() : text);
}

/** Adds to a list that is being read. */
export function pushTo(members: Members, name: string, value: Value): void {
  const list = getList(members, name) as Value[];
  list.push(value);
  members.set(name, list);
}

/** Reads a line of packed properties or of one `Name: value`, and keeps any other as it is. */
export function readProperty(members: Members, { text, number }: PlanLine, unread: Unread): void {
  const packed = readPacked(text);
  const labelled = packed ? undefined : splitLabel(text);
  if (packed) for (const [name, value] of packed) addMember(members, name, value);
  else if (labelled) {
    const name = statementLabel(labelled.name) ?? labelled.name;
    addMember(members, name, typedValue(name, labelled.value));
  } else {
    pushTo(members, OTHER_LINES, text);
    unread.push(number);
  }
}

/** Reads what is indented under `JIT:`. */
export function readJitLine(jit: Members, line: PlanLine, unread: Unread): void {
  const { name, value = '' } = splitLabel(line.text) ?? {};
  if (name !== 'Options' && name !== 'Timing') return readProperty(jit, line, unread);
  const group: Members = new Map();
  for (const item of splitList(value)) {
    const [word = '', first = '', , , deform] = item.split(/\s+/);
    const total = name === 'Options' ? first === 'true' : numberOrText(first);
    group.set(
      word,
      deform === undefined
        ? total
        : new Map([
            ['Deform', numberOrText(deform)],
            ['Total', total],
          ]),
    );
  }
  jit.set(name, group);
}

/** Whether a line belongs to the JIT block, in the layouts of version 11's betas too. */
export const isJitLine = ({ text }: PlanLine): boolean =>
  /^(?:Functions|Options|Timing|(?:Generation|Inlining|Optimization|Emission)(?: Time)?):/.test(text);
