import { AGGREGATE_NAMES } from '../../plan/naming.ts';
import { NODE_TYPES, nodeType } from '../../plan/node-types.ts';
import { Decimal } from '../../plan/value.ts';
import { NUMBER_PATTERN, numberOrText, type Entries } from '../../text-lines/form.ts';
import { indexOutside } from './syntax.ts';

/** A node's first line, in the order of the structured formats. */
export interface Headline {
  /** "Node Type" and what refines it. */
  readonly operation: Entries;
  /** Everything after "Parent Relationship" and "Subplan Name". */
  readonly details: Entries;
  readonly type: string;
  readonly isKnownType: boolean;
  /** It names an index and no table, which only a damaged line does. */
  readonly lacksTable: boolean;
  readonly hasFigures: boolean;
  /** What followed the figures and was not understood. */
  readonly rest: string;
}

const N = `(${NUMBER_PATTERN})`;
const FIGURES_START = /\((?:cost=|actual\b|never executed)/g;
const COSTS = new RegExp(String.raw`^\s*\(cost=${N}\.\.${N}\s*rows=${N}\s*width=${N}\)`);
const ACTUALS = new RegExp(String.raw`^\s*\(actual\s*(?:time=${N}\.\.${N}\s*)?rows=${N}\s*loops=${N}\)`);
const NEVER = /^\s*\(never\s*executed\)/;

function readFigures(text: string): { entries: Entries; rest: string } {
  const entries: Entries = [];
  let rest = text;
  const take = (pattern: RegExp, names: readonly string[]): boolean => {
    const match = pattern.exec(rest);
    if (!match) return false;
    names.forEach((name, index) => match[index + 1] && entries.push([name, numberOrText(match[index + 1]!)]));
    rest = rest.slice(match[0].length);
    return true;
  };
  take(COSTS, ['Startup Cost', 'Total Cost', 'Plan Rows', 'Plan Width']);
  take(ACTUALS, ['Actual Startup Time', 'Actual Total Time', 'Actual Rows', 'Actual Loops']);
  if (take(NEVER, [])) entries.push(['Actual Rows', new Decimal('0')], ['Actual Loops', new Decimal('0')]);
  return { entries, rest: rest.trim() };
}

const STRATEGIES = new Map([...AGGREGATE_NAMES].map(([strategy, name]) => [name, strategy]));
const JOIN_TYPE = '(Left|Right|Full|Semi|Anti|Right Semi|Right Anti|IN)';

interface Operation {
  readonly type: string;
  readonly before?: Record<string, string | undefined>;
  readonly after?: Record<string, string | undefined>;
}

/** The names that the text format makes up of a type and its properties. */
const COMPOSED_NAMES: readonly (readonly [RegExp, (...parts: (string | undefined)[]) => Operation])[] = [
  [
    new RegExp(`^Nested Loop(?: ${JOIN_TYPE} Join)?$`),
    (join) => ({ type: 'Nested Loop', after: { 'Join Type': join ?? 'Inner' } }),
  ],
  [
    new RegExp(`^(Hash|Merge)(?: ${JOIN_TYPE})? Join$`),
    (method, join) => ({ type: `${method} Join`, after: { 'Join Type': join ?? 'Inner' } }),
  ],
  [
    /^(?:(Partial|Finalize) )?((?:Group|Hash|Mixed)?Aggregate)$/,
    (mode, name) => ({
      type: 'Aggregate',
      before: { Strategy: STRATEGIES.get(name ?? ''), 'Partial Mode': mode },
    }),
  ],
  [
    /^(Hash)?SetOp ((?:Intersect|Except)(?: All)?)$/,
    (hash, command) => ({
      type: 'SetOp',
      before: { Strategy: hash ? 'Hashed' : 'Sorted' },
      after: { Command: command },
    }),
  ],
  [
    /^(Insert|Update|Delete|Merge)$/,
    (operation) => ({ type: 'ModifyTable', before: { Operation: operation } }),
  ],
  [
    /^Foreign (Scan|Insert|Update|Delete|Merge)$/,
    (operation) => ({
      type: 'Foreign Scan',
      before: { Operation: operation === 'Scan' ? 'Select' : operation },
    }),
  ],
  [
    /^Custom Scan \((.*)\)$/,
    (provider) => ({ type: 'Custom Scan', after: { 'Custom Plan Provider': provider } }),
  ],
  [
    /^(Index(?: Only)? Scan)( Backward)?$/,
    (type = '', back) => ({ type, after: { 'Scan Direction': back ? 'Backward' : 'Forward' } }),
  ],
];

function readOperation(name: string): Operation {
  for (const [pattern, make] of COMPOSED_NAMES) {
    const match = pattern.exec(name);
    if (match) return make(...match.slice(1));
  }
  return { type: name };
}

const NAME = String.raw`((?:"[^"]*")+|[^\s."]+)`;
const TARGET = new RegExp(String.raw`^(?:${NAME}\.)?${NAME}(?:\s+${NAME})?$`);

function unquote(name: string): string {
  return /^".*"$/s.test(name) ? name.slice(1, -1).replaceAll('""', '"') : name;
}

/** `public.orders o`. The text format leaves out an alias that equals the name. */
export function readTarget(text: string, type: string): Entries {
  const [, schema, name = text, alias = name] = TARGET.exec(text) ?? [];
  const property = NODE_TYPES.has(type) ? nodeType(type).target : 'Relation Name';
  const entries: Entries = property ? [[property, unquote(name)]] : [];
  if (schema) entries.push(['Schema', unquote(schema)]);
  return [...entries, ['Alias', unquote(alias)]];
}

const ON = /\son\s/g;
const USING = /\susing\s/g;

function cutAt(text: string, word: RegExp): [string, string | undefined] {
  const at = indexOutside(text, word);
  return at < 0 ? [text, undefined] : [text.slice(0, at).trimEnd(), text.slice(at).replace(/^\s\w+\s+/, '')];
}

const defined = (values: Record<string, string | undefined> = {}): Entries =>
  Object.entries(values).filter((entry): entry is [string, string] => entry[1] !== undefined);

/** What an operation's name says, in the three places where the structured formats have it. */
interface NameEntries {
  readonly type: string;
  readonly first: Entries;
  readonly beforeTarget: Entries;
  readonly afterTarget: Entries;
}

/** A plan of any size has a few dozen different names. */
const MAX_CACHED_NAMES = 500;
const readNames = new Map<string, NameEntries>();

function readName(fullName: string): NameEntries {
  const cached = readNames.get(fullName);
  if (cached) return cached;
  const [, parallel, async, name = ''] = /^(Parallel )?(Async )?(.*)$/s.exec(fullName.replace(/\s+/g, ' '))!;
  const { type, before, after } = readOperation(name);
  const { 'Custom Plan Provider': provider, 'Scan Direction': direction, ...last } = after ?? {};
  const beforeTarget = defined({ 'Custom Plan Provider': provider });
  if (parallel) beforeTarget.push(['Parallel Aware', true]);
  if (async) beforeTarget.push(['Async Capable', true]);
  if (direction) beforeTarget.push(['Scan Direction', direction]);
  const entries = {
    type,
    first: defined({ 'Node Type': type, ...before }),
    beforeTarget,
    afterTarget: defined(last),
  };
  if (NODE_TYPES.has(type) && readNames.size < MAX_CACHED_NAMES) readNames.set(fullName, entries);
  return entries;
}

/** `text` is without its arrow. Any text is a headline of some unknown type; the caller judges. */
export function readHeadline(text: string): Headline {
  const figuresAt = indexOutside(text, FIGURES_START);
  const figures = readFigures(figuresAt < 0 ? '' : text.slice(figuresAt));
  const [head, target] = cutAt((figuresAt < 0 ? text : text.slice(0, figuresAt)).trim(), ON);
  const [name, index] = cutAt(head, USING);
  const { type, first, beforeTarget, afterTarget } = readName(name);

  const indexName = type === 'Bitmap Index Scan' ? target : index;
  const details = beforeTarget.concat(
    indexName === undefined ? [] : [['Index Name', unquote(indexName)]],
    target === undefined || type === 'Bitmap Index Scan' ? [] : readTarget(target, type),
    afterTarget,
    figures.entries,
  );
  return {
    operation: first,
    details,
    type,
    isKnownType: NODE_TYPES.has(type) && TARGET.test(target ?? '_') && TARGET.test(index ?? '_'),
    lacksTable: index !== undefined && target === undefined,
    hasFigures: figures.entries.length > 0,
    rest: figures.rest,
  };
}
