import {
  boolCoreTag,
  defineMappingTag,
  defineScalarTag,
  FAILSAFE_SCHEMA,
  load,
  NOT_RESOLVED,
  nullCoreTag,
  YAMLException,
} from 'js-yaml';
import { PROPERTIES } from '../plan/properties.ts';
import { Decimal, type Value } from '../plan/value.ts';
import { COPY_AGAIN, ReadError } from './errors.ts';
import { MAX_NESTING, tooDeep } from './limits.ts';
import type { Found } from './found.ts';
import { dedent, indentOf, isBlank, withText, type Line } from './lines.ts';
import { endsPlan, isRule } from './signs.ts';
import { addMember, emptyValue, parseLines, structuredPlans } from './structured.ts';

const SCHEMA = FAILSAFE_SCHEMA.withTags(
  nullCoreTag,
  boolCoreTag,
  defineScalarTag('tag:yaml.org,2002:float', {
    implicit: true,
    resolve: (source) =>
      /^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/.test(source) ? new Decimal(source) : NOT_RESOLVED,
    identify: () => false,
  }),
  defineMappingTag<Map<string, Value>>('tag:yaml.org,2002:map', {
    create: () => new Map(),
    addPair(members, key, value) {
      addMember(members, String(key), (value as Value) ?? emptyValue(String(key)) ?? null);
      return '';
    },
    // A name that comes twice is for addMember to settle.
    has: () => false,
    keys: (members) => members.keys(),
    get: (members, key) => members.get(String(key)),
    identify: () => false,
  }),
);

/** Moves out of a list the properties that PostgreSQL printed inside it, as described in json-syntax.ts. */
function withoutStrays(text: string): string {
  if (!text.includes('Target Tables:') && !text.includes('Range Table:')) return text;
  const listIndents: number[] = [];
  const lines = text.split('\n').map((line) => {
    const indent = indentOf(line);
    while ((listIndents.at(-1) ?? -1) > indent) listIndents.pop();
    const isInList = listIndents.at(-1) === indent;
    if (!line.startsWith('- ', indent))
      return isInList && /^\s*(?:Tuples \w+|\w+ RTIs):/.test(line) ? line.slice(2) : line;
    if (!isInList) listIndents.push(indent);
    return line;
  });
  return lines.join('\n');
}

function parseYaml(text: string): Value {
  try {
    return load(withoutStrays(text), { schema: SCHEMA, maxDepth: MAX_NESTING, maxAliases: 0 }) as Value;
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const line = (error.mark?.line ?? 0) + 1;
    throw /maxDepth/.test(error.reason)
      ? tooDeep(line)
      : new ReadError(`The YAML is damaged: ${error.reason}.`, COPY_AGAIN, line);
  }
}

const OPENING = /^\s*(- )?(?:Plan:\s*$|Query Text: ")/;
const MEMBER = /^\s*(?:- )*(?:[A-Za-z][\w ./-]{0,80}:(?: |$)|["[])/;

const endsInString = (text: string): boolean =>
  text.includes('"') && (text.trimStart().replace(/\\./g, '').match(/"/g)?.length ?? 0) % 2 === 1;

export function readYamlAt(lines: readonly Line[], start: number): Found | undefined {
  const first = lines[start]!;
  const opening = OPENING.exec(first.text);
  const head = opening ? lines.slice(start, start + 8).filter((line) => !isBlank(line)) : [];
  const planAt = head.findIndex(({ text }) => /^\s*(?:- )?Plan:\s*$/.test(text));
  const secondLevel = planAt < 0 ? undefined : head[planAt + 1];
  if (!opening || !secondLevel || !PROPERTIES.has(secondLevel.text.trim().split(':')[0]!)) return undefined;
  // Measured on the second level, because the first line often loses its indentation.
  const margin = Math.max(0, indentOf(secondLevel.text) - (opening[1] ? 4 : 2));

  const own = [withText(first, first.text.trimStart())];
  let [end, joins] = [start + 1, 0];
  for (; end < lines.length; end++) {
    const line = lines[end]!;
    const last = own.at(-1)!;
    const trimmed = line.text.trim();
    const isMember = MEMBER.test(trimmed);
    const isInside = isMember && line.text.startsWith('  ');
    if (!isInside && (endsPlan(line) || isRule(trimmed))) break;
    if (trimmed === '') continue;
    if (endsInString(last.text) || (!isMember && MEMBER.test(lines[end + 1]?.text ?? ''))) {
      own[own.length - 1] = withText(last, `${last.text.trimEnd()} ${line.text.trim()}`);
      joins++;
    } else if (isMember && (!opening[1] || indentOf(line.text) > margin || OPENING.test(line.text))) {
      own.push(withText(line, dedent(line.text, margin)));
    } else break;
  }

  // YAML has no closing mark, so only a line that stops short shows that the rest is missing.
  const stray = lines[end];
  const endsInName =
    stray &&
    end === lines.findLastIndex((line) => !isBlank(line)) &&
    indentOf(stray.text) > margin + 1 &&
    !endsPlan(stray) &&
    !isRule(stray.text);
  const isCutOff = endsInString(own.at(-1)!.text) || Boolean(endsInName);
  const whole = endsInString(own.at(-1)!.text) ? own.slice(0, -1) : own;
  return parseLines(whole, (text) => ({
    plans: structuredPlans(parseYaml(text), { format: 'yaml', text }, own, isCutOff),
    end,
    joins,
  }));
}
