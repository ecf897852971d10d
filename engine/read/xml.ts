import { parseXml, XmlElement, XmlError } from '@rgrove/parse-xml';
import { PROPERTIES } from '../plan/properties.ts';
import { getList, type Value } from '../plan/value.ts';
import { numberOrText } from '../text-lines/form.ts';
import { xmlElement } from '../write/xml.ts';
import { COPY_AGAIN, ReadError } from './errors.ts';
import { MAX_NESTING, tooDeep } from './limits.ts';
import type { Found } from './found.ts';
import { dedent, indentOf, withText, type Line } from './lines.ts';
import { endsPlan } from './signs.ts';
import { addMember, emptyValue, parseLines, structuredPlans } from './structured.ts';

const NAMES = new Map([...PROPERTIES.keys()].map((name) => [xmlElement(name), name]));

/** PostgreSQL prints control characters in a literal as they are, though XML forbids them. They are moved aside. */
const PRIVATE_PLANE = 0x10ff00;
const hideControls = (text: string): string =>
  text.replace(/[\x01-\x08\x0b\x0c\x0e-\x1f]/g, (char) =>
    String.fromCodePoint(PRIVATE_PLANE + char.charCodeAt(0)),
  );
const showControls = (text: string): string =>
  text.replace(/[\u{10ff01}-\u{10ff1f}]/gu, (char) =>
    String.fromCharCode(char.codePointAt(0)! - PRIVATE_PLANE),
  );

/** Two kinds of group share one element name each, and are told apart by their order and their sort method. */
function nameOf(element: string, siblings: ReadonlyMap<string, Value>): string {
  if (element === 'Incremental-Sort-Groups')
    return siblings.has('Full-sort Groups') ? 'Pre-sorted Groups' : 'Full-sort Groups';
  if (element !== 'Sort-Space') return NAMES.get(element) ?? element.replaceAll('-', ' ');
  const usedMemory = getList(siblings, 'Sort Methods Used').some(
    (method) => !String(method).startsWith('external'),
  );
  return usedMemory && !siblings.has('Sort Space Memory') ? 'Sort Space Memory' : 'Sort Space Disk';
}

function leafValue(name: string, text: string, isSetting: boolean): Value {
  const kind = PROPERTIES.get(name)?.kind;
  if (isSetting || kind === 'text') return text;
  if (text.trim() === '') return emptyValue(name) ?? text;
  return text === 'true' || text === 'false' ? text === 'true' : numberOrText(text);
}

const elementsIn = (element: XmlElement): XmlElement[] =>
  element.children.filter((child) => child instanceof XmlElement);

/** A property that PostgreSQL printed inside a list, as described in json-syntax.ts. It belongs after the list. */
function isStray(child: XmlElement, parent: XmlElement): boolean {
  const list = PROPERTIES.get(NAMES.get(parent.name) ?? '');
  return list?.kind === 'groups' && child.name !== xmlElement(list.element ?? '');
}

function valueOf(element: XmlElement, name: string, isSetting = false): Value {
  const { kind } = PROPERTIES.get(name) ?? {};
  const children = elementsIn(element).filter((child) => !isStray(child, element));
  const [first] = children;
  if (!first) return leafValue(name, showControls(element.text), isSetting);
  if (children.every((child) => child.name === 'Item' && elementsIn(child).length === 0))
    return children.map((item) => showControls(item.text));

  const isUnknownList =
    !kind &&
    name !== '' &&
    children.every((child) => child.name === first.name) &&
    (children.length > 1 || element.name === `${first.name}s`);
  if (kind === 'groups' || isUnknownList || first.name === 'Item') {
    const holdsKeys = name === 'Group Keys' || name === 'Hash Keys';
    return children.map((child) => valueOf(child, holdsKeys ? 'Group Key' : ''));
  }
  const members = new Map<string, Value>();
  for (const child of children.flatMap((own) => [
    own,
    ...elementsIn(own).filter((inner) => isStray(inner, own)),
  ])) {
    const childName = name === 'Settings' ? child.name : nameOf(child.name, members);
    addMember(members, childName, valueOf(child, childName, name === 'Settings'));
  }
  return members;
}

/** Closes a text that is cut off after its last whole element. */
function closed(text: string): { xml: string; isCutOff: boolean } {
  const open: string[] = [];
  let [end, isEmpty] = [0, false];
  for (const { 0: tag, 1: slash, 2: name = '', index } of text.matchAll(/<(\/?)([\w.-]+)[^<>]*>/g)) {
    if (slash) open.pop();
    else if (!tag.endsWith('/>')) open.push(name);
    if (open.length > MAX_NESTING) throw tooDeep(text.slice(0, index).split('\n').length);
    isEmpty = !slash && !tag.endsWith('/>');
    end = isEmpty ? index : index + tag.length;
    if (open.length === 0) return { xml: text.slice(0, end), isCutOff: false };
  }
  if (isEmpty) open.pop();
  const closings = open.toReversed().map((name) => `</${name}>`);
  return { xml: text.slice(0, end) + closings.join(''), isCutOff: true };
}

function parse(xml: string): Value {
  try {
    const { root } = parseXml(hideControls(xml));
    const queries =
      root?.children.filter(
        (child): child is XmlElement => child instanceof XmlElement && child.name === 'Query',
      ) ?? [];
    // auto_explain leaves the Query element out.
    return (queries.length > 0 || !root ? queries : [root]).map((query) => valueOf(query, ''));
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    throw new ReadError(`The XML is damaged: ${error.message.split(' (line ')[0]}.`, COPY_AGAIN, error.line);
  }
}

export function readXmlAt(lines: readonly Line[], start: number): Found | undefined {
  const first = lines[start]!;
  const column = /^\s*(?:\/\* ?|\$\w*\$|<\?xml[^>]*>)?(?=<explain\b|<Query>|<Plan>)/.exec(first.text)?.[0]
    .length;
  if (column === undefined) return undefined;

  // A literal's line breaks are printed as they are, so the margin is taken off its lines too.
  const margin = Math.max(0, indentOf(lines[start + 1]?.text ?? '') - 2);
  const own = [withText(first, first.text.slice(column))];
  let end = start + 1;
  for (; end < lines.length && !own.at(-1)!.text.includes('</explain>'); end++) {
    const line = lines[end]!;
    if (own.at(-1)!.text.trimEnd().endsWith('>') && endsPlan(line)) break;
    own.push(withText(line, dedent(line.text, margin)));
  }
  return parseLines(own, (text) => {
    // A line that ends inside a value may have been wrapped, unless the value is one that usually has several.
    const joins =
      text.replace(/<(Query-Text|\w+-Plan-Advice)>[^<]*/g, '').match(/[^>\s][ \t]?\n/g)?.length ?? 0;
    const { xml, isCutOff } = closed(text);
    return {
      plans: structuredPlans(xml === '' ? undefined : parse(xml), { format: 'xml', text }, own, isCutOff),
      end,
      joins,
    };
  });
}
