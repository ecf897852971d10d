import { RunFailure } from '../postgres/errors.ts';
import { explainedPlans, FULL_DETAIL } from '../postgres/explained-plan.ts';
import { runUpTo } from '../postgres/run-script.ts';
import type { Session } from '../postgres/session.ts';
import { getNumber, getText } from '../plan/value.ts';
import { plansToString } from '../write/write.ts';
import { adviceName, force, joinOrder, qualifiedName, type Forcing } from './advice.ts';
import { indexPathsOf, type Evidence } from './evidence.ts';
import type { PgNode } from './node-text.ts';
import { idOf, isJoin, leavesOf, RTE_RELATION } from './planned.ts';
import { explainText, watchPlanning, type TraceTarget } from './target.ts';
import { whyUnusable } from './unusable-index.ts';

export interface Alternative {
  readonly label: string;
  readonly isChosen: boolean;
  readonly forcing: Forcing;
  /** Of the whole statement, planned again. Null when this way is not possible. */
  readonly totalCost: number | null;
  readonly plan: string | null;
  readonly reason: string | null;
}

interface Trial extends Pick<Alternative, 'label' | 'isChosen' | 'forcing'> {
  /** The index that the plan must use, where the advice does not see to that. */
  readonly index?: string;
  /** Given what came of the trials before. Undefined when they have said it all. */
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
  return [{ ...sequential, whyImpossible: () => 'A setting or other advice rules it out.' }, ...perIndex];
}

const JOIN_METHODS = [
  ['Hash Join', 'HASH_JOIN', 'It needs an equality of the two sides whose values can be hashed.'],
  [
    'Merge Join',
    'MERGE_JOIN_PLAIN',
    'It needs an equality of the two sides whose values can be sorted, and suits not every kind of join.',
  ],
  [
    'Nested Loop',
    'NESTED_LOOP_PLAIN',
    'A Nested Loop cannot keep or test for the unmatched rows of its inner side.',
  ],
  ['Nested Loop with Materialize', 'NESTED_LOOP_MATERIALIZE', undefined],
  ['Nested Loop with Memoize', 'NESTED_LOOP_MEMOIZE', undefined],
] as const;

function chosenTag(plan: PgNode): string {
  if (plan.type !== 'NESTLOOP') return plan.type === 'HASHJOIN' ? 'HASH_JOIN' : 'MERGE_JOIN_PLAIN';
  return `NESTED_LOOP_${{ MATERIAL: 'MATERIALIZE', MEMOIZE: 'MEMOIZE' }[plan.node('righttree')!.type] ?? 'PLAIN'}`;
}

function joinTrials(evidence: Evidence, plan: PgNode): Trial[] {
  const tree = evidence.planned.joinTree(plan);
  return [false, true].flatMap((isSwapped) => {
    const inner = leavesOf(isSwapped ? tree.outer : tree.inner).map((rti) => adviceName(evidence, rti));
    const side = inner.length > 1 ? `(${inner.join(' ')})` : inner.join('');
    return JOIN_METHODS.map(([method, tag, reason]) => ({
      label: isSwapped ? `${method}, sides swapped` : method,
      isChosen: !isSwapped && tag === chosenTag(plan),
      forcing: { advice: `${joinOrder(evidence, plan, isSwapped)} ${tag}(${side})` },
      whyImpossible: () =>
        reason && (isSwapped ? `${reason} This join may also need its sides in their order.` : reason),
    }));
  });
}

function trialsFor(evidence: Evidence, planNodeId: number): Trial[] {
  let plan = evidence.planned.plans.find((known) => idOf(known) === planNodeId);
  while (plan && ['BITMAPINDEXSCAN', 'BITMAPAND', 'BITMAPOR'].includes(plan.type))
    plan = evidence.planned.parents.get(plan);
  if (plan && isJoin(plan)) return joinTrials(evidence, plan);
  if (plan && evidence.scans.get(plan)?.relation.entry.number('rtekind') === RTE_RELATION)
    return scanTrials(evidence, plan);
  throw new RunFailure({ kind: 'sql', message: 'Only a join or a scan of a table can be done another way.' });
}

/** Undefined when the planner could not follow the advice. */
function planWith(session: Session, target: TraceTarget, forcing: Forcing | undefined, index?: string) {
  return session.use(async (machine) => {
    const statement = await runUpTo(machine, target.request, target.start);
    if (forcing) await force(machine, forcing);
    const output = await explainText(machine, statement, target, FULL_DETAIL);
    const { plan } = explainedPlans({ output, options: {} })[target.planIndex]!;
    const feedback = (getText(plan.properties, 'Supplied Plan Advice') ?? '')
      .trim()
      .split('\n')
      .slice(-(forcing?.advice.match(/\b[A-Z_]+\(/g)?.length ?? 0));
    const wasFollowed = !forcing || feedback.every((line) => line.endsWith('/* matched */'));
    const usesIndex =
      index === undefined ||
      plan.nodes.some(
        ({ type, properties }) => type === 'Bitmap Index Scan' && properties.get('Index Name') === index,
      );
    const text = plansToString([plan], 'text').replace(/\nSupplied Plan Advice:[^]*/, '');
    return wasFollowed && usesIndex
      ? { totalCost: getNumber(plan.root.properties, 'Total Cost') ?? null, plan: text }
      : undefined;
  });
}

/** Plans the statement again for each other way to do one scan or join. The possible ones come first, by cost. */
export async function whyNot(
  session: Session,
  target: TraceTarget,
  planNodeId: number,
): Promise<Alternative[]> {
  const { evidence } = await session.use((machine) => watchPlanning(machine, target));
  const trials = trialsFor(evidence, planNodeId);
  const chosen = {
    label: 'The plan as it is',
    isChosen: true,
    forcing: { advice: '' },
    whyImpossible: () => undefined,
  };
  const alternatives: Alternative[] = [];
  const isPossible = (label: string): boolean =>
    alternatives.some((known) => known.label === label && known.plan !== null);
  for (const trial of trials.some(({ isChosen }) => isChosen) ? trials : [chosen as Trial, ...trials]) {
    const { label, isChosen, forcing } = trial;
    const planned = await (isChosen
      ? planWith(session, target, undefined)
      : planWith(session, target, forcing, trial.index));
    const reason = planned ? null : trial.whyImpossible(isPossible);
    if (reason !== undefined)
      alternatives.push({ label, isChosen, forcing, totalCost: null, plan: null, ...planned, reason });
  }
  return alternatives.toSorted(
    (a, b) =>
      (a.totalCost ?? Number.MAX_VALUE) - (b.totalCost ?? Number.MAX_VALUE) ||
      Number(b.isChosen) - Number(a.isChosen),
  );
}
