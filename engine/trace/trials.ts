import { RunFailure } from '../postgres/errors.ts';
import { adviceName, joinOrder, qualifiedName, type Forcing } from './advice.ts';
import { indexPathsOf, type Evidence } from './evidence.ts';
import type { PgNode } from './node-text.ts';
import { idOf, isJoin, leavesOf, RTE_RELATION } from './planned.ts';
import { whyUnusable } from './unusable-index.ts';

/** One way to do a scan or a join. */
export interface Trial {
  readonly label: string;
  readonly isChosen: boolean;
  readonly forcing: Forcing;
  /** The index that the plan must use, where the advice does not see to that. */
  readonly index?: string;
  /** Given what came of the other trials. Undefined when they have said it all. */
  whyImpossible(isPossible: (label: string) => boolean): string | undefined;
}

function scanTrials(evidence: Evidence, plan: PgNode): Trial[] {
  const { relation, path } = evidence.scans.get(plan)!;
  const table = adviceName(evidence, plan.number('scanrelid'));
  const indexes = relation.rel.nodes('indexlist');
  const inUse = indexPathsOf(path).map((known) => known.node('indexinfo')!.text('indexoid'));
  const perIndex = indexes.flatMap((index): Trial[] => {
    const oid = index.text('indexoid');
    const name = evidence.catalog.relation[oid]?.name ?? oid;
    const unusable = (): string => whyUnusable(evidence, relation, index);
    const scan = (method: string, tag: string, type: string) => ({
      label: `${method} using ${name}`,
      isChosen: plan.type === type && inUse.includes(oid),
      forcing: { advice: `${tag}(${table} ${qualifiedName(evidence, oid)})` },
    });
    const [plain, only] = [
      scan('Index Scan', 'INDEX_SCAN', 'INDEXSCAN'),
      scan('Index Only Scan', 'INDEX_ONLY_SCAN', 'INDEXONLYSCAN'),
    ];
    const hiddenIndexes = indexes
      .filter((other) => other !== index && !other.flag('unique'))
      .map((other) => other.number('indexoid'));
    const bitmap: Trial = {
      label: `Bitmap scan using ${name}`,
      isChosen: plan.type === 'BITMAPHEAPSCAN' && inUse.join() === oid,
      forcing: { advice: `BITMAP_HEAP_SCAN(${table})`, hiddenIndexes },
      index: name,
      whyImpossible: () => (index.flag('amhasgettuple') ? undefined : unusable()),
    };
    if (!index.flag('amhasgettuple')) return [bitmap];
    const lacksColumns = 'The query needs columns that this index does not hold.';
    return [
      { ...plain, whyImpossible: unusable },
      { ...only, whyImpossible: (isPossible) => (isPossible(plain.label) ? lacksColumns : undefined) },
      bitmap,
    ];
  });
  const sequential = {
    label: 'Seq Scan',
    isChosen: plan.type === 'SEQSCAN',
    forcing: { advice: `SEQ_SCAN(${table})` },
  };
  // min() and max() can be read off one end of an index, in a subquery that the planner makes up for that.
  const isShortcut = evidence.planned.subqueryOf(plan.number('scanrelid')).name.startsWith('minmax_');
  const whole = isShortcut
    ? { label: 'Aggregate over all rows', isChosen: false, forcing: { advice: `DO_NOT_SCAN(${table})` } }
    : sequential;
  const possible = isShortcut
    ? perIndex.map((trial) => ({ ...trial, whyImpossible: () => undefined }))
    : perIndex;
  return [{ ...whole, whyImpossible: () => 'The planner did not follow the advice for it.' }, ...possible];
}

const JOIN_METHODS = {
  HASH_JOIN: 'Hash Join',
  MERGE_JOIN_PLAIN: 'Merge Join',
  NESTED_LOOP_PLAIN: 'Nested Loop',
  NESTED_LOOP_MATERIALIZE: 'Nested Loop with Materialize',
  NESTED_LOOP_MEMOIZE: 'Nested Loop with Memoize',
};
/** Beyond this many tables, planning without GEQO takes too long to be done ten times. */
const MAX_EXHAUSTIVE_TABLES = 13;
const INNER_JOIN = 0;
const SWAPPED = ', sides swapped';

function chosenTag(plan: PgNode): string {
  if (plan.type !== 'NESTLOOP') return plan.type === 'HASHJOIN' ? 'HASH_JOIN' : 'MERGE_JOIN_PLAIN';
  return `NESTED_LOOP_${{ MATERIAL: 'MATERIALIZE', MEMOIZE: 'MEMOIZE' }[plan.node('righttree')!.type] ?? 'PLAIN'}`;
}

function joinTrials(evidence: Evidence, plan: PgNode): Trial[] {
  const { planned, planning } = evidence;
  const tree = planned.joinTree(plan);
  const isGenetic = planning.discardedPairs > 0;
  const withoutGeqo =
    isGenetic &&
    planning.joins.every(({ relids }) => planned.withoutJoins(relids).length <= MAX_EXHAUSTIVE_TABLES);

  const reasonFor = (method: string, isPossible: (label: string) => boolean): string | undefined => {
    if (method.includes(' with ')) return undefined;
    if (isGenetic && !withoutGeqo) return 'GEQO tries only some join orders, and this was not among them.';
    if (method !== 'Nested Loop' && !isPossible(method) && !isPossible(method + SWAPPED)) {
      const needs = method === 'Hash Join' ? 'hashed' : 'sorted';
      return `It needs an equality of the two sides whose values can be ${needs}, and neither side may depend on the other.`;
    }
    return plan.number('jointype') === INNER_JOIN
      ? 'The planner made no such path, as when one side needs values from the other.'
      : 'This method cannot do this outer, semi or anti join with the sides in this order.';
  };
  return [false, true].flatMap((isSwapped) => {
    const inner = leavesOf(isSwapped ? tree.outer : tree.inner).map((rti) => adviceName(evidence, rti));
    const side = inner.length > 1 ? `(${inner.join(' ')})` : inner.join('');
    return Object.entries(JOIN_METHODS).map(([tag, method]): Trial => ({
      label: isSwapped ? method + SWAPPED : method,
      isChosen: !isSwapped && tag === chosenTag(plan),
      forcing: { advice: `${joinOrder(evidence, plan, isSwapped)} ${tag}(${side})`, withoutGeqo },
      whyImpossible: (isPossible) => reasonFor(method, isPossible),
    }));
  });
}

export function trialsFor(evidence: Evidence, planNodeId: number): Trial[] {
  let plan = evidence.planned.plans.find((known) => idOf(known) === planNodeId);
  while (plan && ['BITMAPINDEXSCAN', 'BITMAPAND', 'BITMAPOR'].includes(plan.type))
    plan = evidence.planned.parents.get(plan);
  if (plan && isJoin(plan)) return joinTrials(evidence, plan);
  if (plan && evidence.scans.get(plan)?.relation.entry.number('rtekind') === RTE_RELATION)
    return scanTrials(evidence, plan);
  throw new RunFailure({ kind: 'sql', message: 'Only a join or a scan of a table can be done another way.' });
}
