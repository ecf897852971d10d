import {
  formatCompact,
  formatCost,
  formatCount,
  formatFactor,
  formatMs,
  plural,
} from '../analysis/quantities.ts';
import { groupBy } from '../plan/group-by.ts';
import { nodeTitle, operationName, targetName } from '../plan/naming.ts';
import type { PlanNode } from '../plan/plan.ts';
import { getText } from '../plan/value.ts';
import { totalsOf, type Comparison, type Figures, type Pair } from './compare.ts';
import { isJoin, sourceOf, spills, testsOf } from './match.ts';

/** Two single runs differ by this much for no reason. */
const ABOUT_THE_SAME = 1.15;
const MAX_CHANGES = 2;
const NOTABLE_SHARE = 0.2;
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

const isHashed = (node: PlanNode): boolean => testsOf(node).includes('hashed SubPlan');

/** The alias of the table that a pair's scans are partitions of. */
function partitionedTable({ before, after }: Pair): string | undefined {
  return [after, before]
    .map((node) =>
      node?.parent?.type.endsWith('Append') && sourceOf(node)
        ? /^(.+)_\d+$/.exec(getText(node.properties, 'Alias') ?? '')?.[1]
        : undefined,
    )
    .find(Boolean);
}

/** One clause for all of a table's partitions. */
function partitionChange(table: string, pairs: readonly Pair[]): string | undefined {
  const [from, to] = (['before', 'after'] as const).map((side) => pairs.filter((pair) => pair[side]).length);
  if (from !== to && from && to)
    return `${plural(to, 'partition')} of ${table} ${to === 1 ? 'is' : 'are'} read instead of ${from}`;
  if (from !== to) return `${table} is ${to ? 'now' : 'no longer'} read`;
  const changed = pairs.filter(({ before, after }) => before && after && before.type !== after.type);
  const ways = (side: 'before' | 'after'): string =>
    [...new Set(changed.map((pair) => withArticle(pair[side]!.type)))].join(' or ');
  return changed.length > 0
    ? `partitions of ${table} are read by ${ways('after')} instead of ${ways('before')}`
    : undefined;
}

function changeIn(pair: Pair, { hasOtherJoinOrder, ...sides }: Comparison): string | undefined {
  const { before, after, status } = pair;
  if (!before || !after) {
    const node = (before ?? after)!;
    const isOverPartitions =
      node.type.endsWith('Append') && partitionedTable({ ...pair, before: node.inputs[0], after: undefined });
    if (HELPERS.test(node.type) || isOverPartitions || (isJoin(node) && hasOtherJoinOrder)) return undefined;
    if (sourceOf(node)) return `${targetName(node.properties)} is ${after ? 'now' : 'no longer'} read`;
    return after ? `${withArticle(operationName(node))} is new` : `the ${operationName(node)} is gone`;
  }
  if (isHashed(before) !== isHashed(after))
    return `the subquery is ${isHashed(after) ? 'now' : 'no longer'} hashed`;
  if (sourceOf(after) && wayOf(before) !== wayOf(after))
    return `${targetName(after.properties)} is read by ${wayOf(after)} instead of ${wayOf(before)}`;
  if (operationName(before) !== operationName(after))
    return `the ${operationName(before)} became ${withArticle(operationName(after))}`;
  if (status === 'changed' && isJoin(after) && !hasOtherJoinOrder && testsOf(before) === testsOf(after))
    return `the sides of the ${operationName(after)} changed`;
  const wereRun =
    sides.before.rows[before.id]?.actual !== undefined && sides.after.rows[after.id]?.actual !== undefined;
  return wereRun && spills(before) !== spills(after)
    ? `the ${operationName(after)} ${spills(after) ? 'now spills' : 'no longer spills'} to disk`
    : undefined;
}

const weight = ({ delta }: Pair): number => Math.abs(delta.ms ?? delta.cost ?? 0);

interface Change {
  readonly text: string;
  readonly weight: number;
}

function triggerChange({ before, after }: Comparison): Change[] {
  const [from, to] = [before.timing?.breakdown, after.timing?.breakdown];
  const ms = from && to ? to.triggersMs - from.triggersMs : 0;
  return from && to && Math.abs(ms) > NOTABLE_SHARE * Math.max(from.totalMs, to.totalMs)
    ? [
        {
          text: `the triggers take ${formatMs(Math.abs(ms))} ${ms < 0 ? 'less' : 'more'}`,
          weight: Math.abs(ms),
        },
      ]
    : [];
}

/** The weightiest first. */
function allChanges(comparison: Comparison): Change[] {
  const changes = triggerChange(comparison);
  for (const pair of comparison.pairs) {
    const text = partitionedTable(pair) ? undefined : changeIn(pair, comparison);
    if (text) changes.push({ text, weight: weight(pair) });
  }
  for (const [table, pairs] of groupBy(comparison.pairs, partitionedTable)) {
    const text = partitionChange(table, pairs);
    if (text) changes.push({ text, weight: pairs.reduce((sum, pair) => sum + weight(pair), 0) });
  }
  return changes.toSorted((a, b) => b.weight - a.weight);
}

/** The changes that account for most of the difference, as a clause. Undefined when there is none to tell. */
export function changesOf(comparison: Comparison): string | undefined {
  const order = comparison.hasOtherJoinOrder ? ['the tables are joined in another order'] : [];
  const all = [...new Set(allChanges(comparison).map(({ text }) => text))];
  const told = [...all.slice(0, MAX_CHANGES - order.length), ...order];
  const rest = all.length + order.length - told.length;
  return told.length > 0
    ? told.join(', and ') + (rest > 0 ? `, with ${plural(rest, 'smaller change')}` : '')
    : undefined;
}

/** Empty where the changes that were told account for the difference. */
function whereTimeDiffers(comparison: Comparison): string {
  const { pairs, before, after, hasOtherJoinOrder } = comparison;
  if (!before.timing || !after.timing || hasOtherJoinOrder) return '';
  const most = pairs.reduce((a, b) => (weight(b) > weight(a) ? b : a));
  const changes = allChanges(comparison);
  if (changes.length === 0 && most.status === 'changed') return '';
  if (changes.reduce((sum, change) => sum + change.weight, 0) >= NOTABLE_SHARE * weight(most)) return '';
  return `, ${changes.length > 0 ? 'but' : 'and'} the largest difference is ${formatMs(weight(most))} in ${nodeTitle((most.after ?? most.before)!)}`;
}

function likeness({ pairs }: Comparison): string {
  const differing = pairs.filter(({ status }) => status !== 'same');
  const retested = differing.find(
    ({ before, after }) => before && after && testsOf(before) !== testsOf(after),
  )?.after;
  if (retested) return `the plan has the same shape, but other conditions in ${nodeTitle(retested)}`;
  return `the plan is ${differing.length > 0 ? 'nearly ' : ''}the same`;
}

/** One sentence: how much, and why. */
export function sentenceOf(comparison: Comparison): string {
  const lead = headline(comparison);
  const [from, to] = [totalsOf(comparison.before).rows, totalsOf(comparison.after).rows];
  const body =
    (changesOf(comparison) ?? likeness(comparison)) +
    (/faster|slower/.test(lead ?? '') ? whereTimeDiffers(comparison) : '') +
    (from !== undefined && to !== undefined && from !== to
      ? `; it returns ${plural(to, 'row')} instead of ${formatCount(from)}`
      : '');
  return lead ? `${lead}: ${body}.` : `Compared with before, ${body}.`;
}
