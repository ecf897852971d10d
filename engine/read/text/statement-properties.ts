import { getText } from '../../plan/value.ts';
import { numberOrText } from '../../text-lines/form.ts';
import { isStatementLine, RANGE_TABLE_ENTRY, statementLabel, TRIGGER } from './line-kinds.ts';
import type { PlanLine } from './plan-lines.ts';
import { isJitLine, pushTo, readJitLine, readProperty, type Members, type Unread } from './properties.ts';
import { splitLabel } from './syntax.ts';

/** ` name for constraint c on t`, of which any part may be missing. The names are printed without quotes. */
function readTrigger(
  [, subject = '', time, calls = '']: RegExpExecArray,
  isTable: (name: string) => boolean,
): Members {
  const onAt = [...subject.matchAll(/ on /g)].map(({ index }) => index);
  const tableAt =
    onAt.find((at) => isTable(subject.slice(at + 4))) ??
    onAt.findLast((at) => !subject.includes(' ', at + 4));
  const [name = '', ...constraint] = subject.slice(0, tableAt).split(' for constraint ');
  const trigger: Members = new Map();
  if (name) trigger.set('Trigger Name', name.slice(1));
  if (constraint.length > 0) trigger.set('Constraint Name', constraint.join(' for constraint '));
  if (tableAt !== undefined) trigger.set('Relation', subject.slice(tableAt + 4));
  if (time) trigger.set('Time', numberOrText(time));
  return trigger.set('Calls', numberOrText(calls));
}

/** Values are printed between quotes without escaping, so only the next `name = '` shows where one ends. */
function readSettings(text: string): Members | undefined {
  const settings: Members = new Map();
  for (const item of text.split(/(?<='|NULL),\s+(?=[\w.]+ = (?:'|NULL))/)) {
    const [, name, value] = /^([\w.]+) = (?:'(.*)'|NULL)$/s.exec(item) ?? [];
    if (!name) return undefined;
    settings.set(name, value ?? null);
  }
  return settings;
}

/** Reads a line that is indented under a heading; false when it does not belong there. */
type Section = (line: PlanLine) => boolean;

const USAGE = /^(?:Buffers|I\/O Timings|Memory):/;

/** Reads the lines below the tree into the statement's properties. */
export function readStatementLines(
  members: Members,
  lines: readonly PlanLine[],
  isTable: (name: string) => boolean,
  unread: Unread,
): void {
  const groupSection =
    (group: Members, belongs: (line: PlanLine) => boolean, read = readProperty): Section =>
    (line) => {
      if (belongs(line)) read(group, line, unread);
      return belongs(line);
    };
  const isDetail = ({ text }: PlanLine): boolean => !isStatementLine(text) && text !== 'JIT:';
  const newGroup = (name: string): Members => {
    const group: Members = new Map();
    members.set(name, group);
    return group;
  };

  const open = (line: PlanLine): Section | undefined => {
    const { name = '', value = '' } = splitLabel(line.text) ?? {};
    const label = statementLabel(name) ?? name;
    const trigger = TRIGGER.exec(line.text);
    const entry = RANGE_TABLE_ENTRY.exec(line.text);
    const settings = label === 'Settings' ? readSettings(value) : undefined;
    if (entry) {
      const fields: Members = new Map([
        ['RTI', numberOrText(entry[1]!)],
        ['Kind', entry[2]!],
      ]);
      pushTo(
        members,
        'Range Table',
        fields.set('Inherited', Boolean(entry[3])).set('In From Clause', Boolean(entry[4])),
      );
      return groupSection(fields, isDetail, (into, field) => {
        readProperty(
          into,
          { ...field, text: field.text.replace(/^(Subplan: .*) \(dummy\)$/s, '$1') },
          unread,
        );
        if (field.text.startsWith('Subplan: ')) into.set('Subplan Is Dummy', field.text.endsWith(' (dummy)'));
      });
    }
    if (label === 'Planning' && value === '')
      return groupSection(newGroup(label), ({ text }) => USAGE.test(text));
    if (label === 'PlannedStmt') return groupSection(newGroup(label), isDetail);
    if (label === 'JIT' && value === '') return groupSection(newGroup(label), isJitLine, readJitLine);
    if (label === 'Serialization') {
      const group = newGroup(label);
      readProperty(group, line, unread);
      return groupSection(group, ({ text }) => USAGE.test(text));
    }
    if (label.endsWith(' Plan Advice')) {
      // The structured formats end supplied advice with a line break, and generated advice without.
      const append = (_: Members, { text, indent }: PlanLine): void => {
        const [before, added] = [
          getText(members, label),
          ' '.repeat(Math.max(0, indent - line.indent - 2)) + text,
        ];
        members.set(
          label,
          label.startsWith('Supplied')
            ? `${before ?? ''}${added}\n`
            : before === undefined
              ? added
              : `${before}\n${added}`,
        );
      };
      return groupSection(members, isDetail, append);
    }
    if (trigger) pushTo(members, 'Triggers', readTrigger(trigger, isTable));
    else if (settings) members.set(label, settings);
    else readProperty(members, line, unread);
    return undefined;
  };

  let section: Section | undefined;
  for (const line of lines) if (!section?.(line)) section = open(line);
}
