import { buildPlan, type PlanSource } from '../../plan/plan.ts';
import { getText } from '../../plan/value.ts';
import type { ReadWarning } from '../errors.ts';
import type { Found } from '../found.ts';
import { dedent, indentOf, isBlank, type Line } from '../lines.ts';
import { endsPlan, isRule } from '../signs.ts';
import { inputRange, inputsOf, type Draft } from './draft.ts';
import { hasLostIndentation, rebuildTree } from './flat-tree.ts';
import { readHeadline } from './headline.ts';
import { ARROW, isPlanLine } from './line-kinds.ts';
import { nodeProperties } from './node-properties.ts';
import { collectPlanLines, OPENER, type PlanLine } from './plan-lines.ts';
import type { Members, Unread } from './properties.ts';
import { readStatementLines } from './statement-properties.ts';
import { scan } from './syntax.ts';
import { treeByIndentation, type Tree } from './tree.ts';

/** Without figures, a line like `Limit` could be SQL or prose, so what stands around it has to agree. */
function startsPlan(lines: readonly Line[], start: number): boolean {
  const trimmed = lines[start]!.text.replace(OPENER, '').trim();
  const text = trimmed.replace(ARROW, '');
  if (!/^[A-Z]/.test(text) || (text === trimmed && isPlanLine(text))) return false;
  const following = lines.slice(start + 1, start + 4).filter((line) => !isBlank(line));
  const next = following[0]?.text.trim() ?? '';
  const headline = readHeadline(text);
  if (headline.hasFigures) return true;
  // The first line may be wrapped before its figures end.
  const rejoined = isPlanLine(next)
    ? headline
    : readHeadline([text, ...following.slice(0, 2).map((line) => line.text.trim())].join(' '));
  if (
    rejoined.hasFigures &&
    (rejoined.isKnownType || headline.rest !== '') &&
    !readHeadline(next).isKnownType
  )
    return true;
  if (!headline.isKnownType) return false;
  const above = lines[start - 1];
  const isAlone =
    following.length === 0 &&
    lines.slice(Math.max(0, start - 3), start).every((line) => isBlank(line) || endsPlan(line));
  const isUnderHeader = above !== undefined && (isRule(above.text) || above.text.trim() === 'QUERY PLAN');
  return (
    headline.rest !== '' || isPlanLine(next) || isAlone || isUnderHeader || / Scan (?:on|using) /.test(text)
  );
}

function structureWarnings({ drafts, emptyLabels }: Tree, lines: readonly PlanLine[]): ReadWarning[] {
  const numbersOf = (test: (draft: Draft) => boolean): number[] =>
    drafts.filter(test).map(({ line }) => line.number);
  const last = lines.at(-1)!;
  const { depth, quote } = scan(last.text);
  const warnings: [string, number[]][] = [
    [
      'The plan starts in the middle: the nodes above this one are missing.',
      ARROW.test(lines[0]!.text) ? [lines[0]!.number] : [],
    ],
    [
      'The plan is cut off in this line. Later nodes and the totals are missing.',
      depth > 0 || (quote && isPlanLine(last.text)) ? [last.number] : [],
    ],
    [
      'Inputs of these nodes are missing, so the plan is cut off or lines were left out. Their self times include what is missing.',
      [
        ...numbersOf((draft) => inputsOf(draft).length < inputRange(draft)[0]),
        ...emptyLabels.map(({ number }) => number),
      ],
    ],
    [
      'These nodes have more inputs than their kind can have. Check the indentation below them.',
      numbersOf((draft) => inputsOf(draft).length > inputRange(draft)[1]),
    ],
  ];
  return warnings
    .filter(([, numbers]) => numbers.length > 0)
    .map(([message, numbers]) => ({ message, lines: numbers }));
}

/** The plan's own lines without the margin that they were pasted with. */
function sourceOf(
  header: readonly string[],
  lines: readonly PlanLine[],
  { drafts, statementLines }: Tree,
  isGuessed: boolean,
): PlanSource {
  const root = lines[0]!;
  // The first line often loses its indentation, so the margin is measured on the others where they allow it.
  const belowRoot = lines[1] && lines[1] !== statementLines[0] ? lines[1].indent - 2 : root.indent;
  const margin = ARROW.test(root.text)
    ? root.indent
    : (statementLines[0]?.indent ?? Math.max(root.indent, belowRoot));
  const textOf = (line: PlanLine): string =>
    (line === root ? '' : ' '.repeat(Math.max(0, line.indent - margin))) + line.text;
  const nodeIds = (): (number | undefined)[] => {
    const owners = new Map(
      drafts.flatMap(({ line, label, details }, id) =>
        [line, label, ...details].map((own) => [own, id] as const),
      ),
    );
    return [
      ...header.map(() => undefined),
      ...lines.flatMap((line) => line.text.split('\n').map(() => owners.get(line))),
    ];
  };
  // Most plans are only looked at, so these are made when they are asked for.
  return {
    format: 'text',
    get text() {
      return [...header, ...lines.map(textOf)].join('\n');
    },
    get lineNodeIds() {
      return isGuessed ? undefined : nodeIds();
    },
  };
}

/** auto_explain's `Query Text:` runs over any lines up to the first node, which always has costs. */
function readQueryHeader(lines: readonly Line[], start: number): string[] {
  if (!lines[start]!.text.trimStart().startsWith('Query Text:')) return [];
  const margin = indentOf(lines[start]!.text);
  const header: string[] = [];
  for (let index = start; index < lines.length; index++) {
    const line = lines[index]!;
    if (line.loggedMs !== undefined) break;
    if (header.length > 0 && /^\s*[A-Z].*\(cost=/.test(line.text)) return header;
    header.push(dedent(line.text, margin));
  }
  return [];
}

export function readTextAt(lines: readonly Line[], start: number): Found | undefined {
  const header = readQueryHeader(lines, start);
  if (!startsPlan(lines, start + header.length)) return undefined;
  const { planLines, end, joins } = collectPlanLines(lines, start + header.length);
  const tree = treeByIndentation(planLines);
  const warnings: ReadWarning[] = [];
  const isGuessed = hasLostIndentation(tree.drafts);
  if (isGuessed) {
    rebuildTree(tree.drafts);
    warnings.push({
      message:
        'The indentation was lost, so the tree is guessed from the order and kinds of the nodes. To be sure, copy the plan again with its spaces.',
      lines: tree.drafts.slice(1).map(({ line }) => line.number),
    });
  }

  const members: Members = new Map();
  if (header.length > 0) {
    const [query = '', parameters] = header
      .join('\n')
      .slice('Query Text: '.length)
      .split(/\nQuery Parameters: /);
    members.set('Query Text', query);
    if (parameters !== undefined) members.set('Query Parameters', parameters);
  }
  const unread: Unread = [];
  members.set('Plan', nodeProperties(tree.drafts[0]!, unread));
  const isTable = (name: string): boolean =>
    tree.drafts.some(({ headline }) =>
      headline.details.some(([own, value]) => own === 'Relation Name' && value === name),
    );
  readStatementLines(members, tree.statementLines, isTable, unread);

  warnings.push(...structureWarnings(tree, planLines));
  if (unread.length > 0) {
    warnings.push({
      message: 'These lines were not understood. They are kept as "Other Lines".',
      lines: unread.toSorted((a, b) => a - b),
    });
  }
  const plan = buildPlan(members, sourceOf(header, planLines, tree, isGuessed));
  return { plans: [{ plan, query: getText(members, 'Query Text'), warnings }], end, joins };
}
