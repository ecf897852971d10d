import { formatCompact, formatCost, formatFactor, formatMs, plural } from '../analysis/quantities.ts';
import { nodeTitle, operationName, targetName } from '../plan/naming.ts';
import type { PlanNode } from '../plan/plan.ts';
import { getNumber, getText } from '../plan/value.ts';
import { totalsOf, type Comparison, type Figures, type Pair } from './compare.ts';
import { isJoin, sourceOf } from './match.ts';

/** Two single runs differ by this much for no reason. */
const ABOUT_THE_SAME = 1.15;
const MAX_CHANGES = 2;
/** These come and go with the node above them. */
const HELPERS = /^(?:Hash|Bitmap(?:And|Or| Index Scan)|Result|Subquery Scan)$/;

export const FORMATS: Readonly<Record<keyof Figures, (value: number) => string>> = {
  ms: formatMs,
  rows: formatCompact,
  buffers: formatCompact,
  cost: formatCost,
};
export const FIGURE_LABELS: Readonly<Record<keyof Figures, string>> = {
  ms: 'Time',
  rows: 'Rows',
  buffers: 'Buffers',
  cost: 'Cost',
};

/** Empty when it is unknown, or nothing at the precision shown. */
export function deltaText(name: keyof Figures, delta: number | undefined): string {
  const text = FORMATS[name](Math.abs(delta ?? 0));
  return /[1-9]/.test(text) ? `${delta! < 0 ? '−' : '+'}${text}` : '';
}

function headline(comparison: Comparison): string | undefined {
  const [before, after] = [totalsOf(comparison.before), totalsOf(comparison.after)];
  const name = (['ms', 'cost'] as const).find(
    (each) => before[each] !== undefined && after[each] !== undefined,
  );
  if (!name) return undefined;
  const [from, to] = [before[name]!, after[name]!];
  const factor = Math.max(from, to) / Math.max(0.001, Math.min(from, to));
  const figures = `(${FORMATS[name](from)} → ${FORMATS[name](to)})`;
  if (name === 'ms')
    return factor < ABOUT_THE_SAME
      ? `About as fast ${figures}`
      : `${formatFactor(factor)} ${to < from ? 'faster' : 'slower'} ${figures}`;
  return factor < 1.05
    ? `About the same estimated cost ${figures}`
    : `${formatFactor(factor)} ${to < from ? 'lower' : 'higher'} estimated cost ${figures}`;
}

const withArticle = (name: string): string => `${/^[AEIO]|^Up/.test(name) ? 'an' : 'a'} ${name}`;

function wayOf(node: PlanNode): string {
  const index = getText(
    (node.type === 'Bitmap Heap Scan' ? (node.inputs[0] ?? node) : node).properties,
    'Index Name',
  );
  return withArticle(operationName(node)) + (index === undefined ? '' : ` using ${index}`);
}

const spills = ({ properties }: PlanNode): boolean =>
  getText(properties, 'Sort Space Type') === 'Disk' ||
  (getNumber(properties, 'Hash Batches') ?? getNumber(properties, 'HashAgg Batches') ?? 1) > 1;

function changeIn(
  { before, after, status }: Pair,
  { hasOtherJoinOrder, ...sides }: Comparison,
): string | undefined {
  if (!before || !after) {
    const node = (before ?? after)!;
    if (HELPERS.test(node.type) || (isJoin(node) && hasOtherJoinOrder)) return undefined;
    if (sourceOf(node)) return `${targetName(node.properties)} is ${after ? 'now' : 'no longer'} read`;
    return after ? `${withArticle(operationName(node))} is new` : `the ${operationName(node)} is gone`;
  }
  const parent = after.parent?.type.endsWith('Append')
    ? /^(.+)_\d+$/.exec(getText(after.properties, 'Alias') ?? '')?.[1]
    : undefined;
  if (parent && operationName(before) !== operationName(after))
    return `partitions of ${parent} are read by ${withArticle(operationName(after))} instead of ${withArticle(operationName(before))}`;
  if (sourceOf(after) && wayOf(before) !== wayOf(after))
    return `${targetName(after.properties)} is read by ${wayOf(after)} instead of ${wayOf(before)}`;
  if (operationName(before) !== operationName(after))
    return `the ${operationName(before)} became ${withArticle(operationName(after))}`;
  if (status === 'changed' && isJoin(after) && !hasOtherJoinOrder)
    return `the sides of the ${operationName(after)} changed`;
  const wereRun =
    sides.before.rows[before.id]?.actual !== undefined && sides.after.rows[after.id]?.actual !== undefined;
  return wereRun && spills(before) !== spills(after)
    ? `the ${operationName(after)} ${spills(after) ? 'now spills' : 'no longer spills'} to disk`
    : undefined;
}

const weight = ({ delta }: Pair): number => Math.abs(delta.ms ?? delta.cost ?? 0);

/** The changes that account for most of the difference, as a clause. Undefined when there is none to tell. */
export function changesOf(comparison: Comparison): string | undefined {
  const order = comparison.hasOtherJoinOrder ? ['the tables are joined in another order'] : [];
  const byWeight = comparison.pairs.toSorted((a, b) => weight(b) - weight(a));
  const all = [...new Set(byWeight.flatMap((pair) => changeIn(pair, comparison) ?? []))];
  const told = [...all.slice(0, MAX_CHANGES - order.length), ...order];
  const rest = all.length + order.length - told.length;
  return told.length > 0
    ? told.join(', and ') + (rest > 0 ? `, with ${plural(rest, 'smaller change')}` : '')
    : undefined;
}

function whereTimeDiffers({ pairs, before, after }: Comparison): string {
  if (!before.timing || !after.timing) return '';
  const most = pairs.reduce((a, b) => (weight(b) > weight(a) ? b : a));
  const triggersMs = Math.abs(after.timing.breakdown.triggersMs - before.timing.breakdown.triggersMs);
  const place = triggersMs > weight(most) ? 'the triggers' : nodeTitle((most.after ?? most.before)!);
  return `, and the largest difference is ${formatMs(Math.max(triggersMs, weight(most)))} in ${place}`;
}

/** One sentence: how much, and why. */
export function sentenceOf(comparison: Comparison): string {
  const lead = headline(comparison);
  const isSame = comparison.pairs.every(({ status }) => status === 'same');
  const body =
    changesOf(comparison) ??
    `the plan is ${isSame ? '' : 'nearly '}the same${/faster|slower/.test(lead ?? '') ? whereTimeDiffers(comparison) : ''}`;
  return lead ? `${lead}: ${body}.` : `Compared with before, ${body}.`;
}
