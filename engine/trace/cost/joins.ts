import type { ProbedJoinPath } from '../../postgres/wasm/join-probe.ts';
import type { Evidence } from '../evidence.ts';
import { descendants, type PgNode } from '../node-text.ts';
import { evaluation } from './expression-cost.ts';
import {
  bytesOf,
  inputTerm,
  pagesOf,
  product,
  rowsOf,
  runCost,
  setting,
  wholeRows,
  workMemBytes,
  type CostModel,
  type CostTerm,
  type Factor,
} from './terms.ts';

const [LEFT, FULL, RIGHT, SEMI, ANTI, RIGHT_ANTI] = [1, 2, 3, 4, 5, 7];

interface Join {
  readonly plan: PgNode;
  readonly outer: PgNode;
  readonly inner: PgNode;
  readonly path: ProbedJoinPath;
  readonly evidence: Evidence;
}

const withJoin =
  (model: (join: Join) => CostTerm[]): CostModel =>
  (plan, evidence) => {
    const path = evidence.joins.get(plan);
    return (
      path && model({ plan, path, evidence, outer: plan.node('lefttree')!, inner: plan.node('righttree')! })
    );
  };

/** For a join that stops at the first match: the outer rows that find one, and how much of the inner side that takes. */
function firstMatches({
  plan,
  outer,
  path,
}: Join): { matched: number; unmatched: number; part: number } | undefined {
  if (!plan.flag('inner_unique') && ![SEMI, ANTI].includes(plan.number('jointype'))) return undefined;
  const matched = Math.round(rowsOf(outer) * path.matchFraction);
  return { matched, unmatched: rowsOf(outer) - matched, part: 2 / (path.matchCount + 1) };
}

function matchingPairs({ path, outer }: Join, inner: PgNode): number {
  return wholeRows(
    path.clauses.reduce(
      (pairs, { selectivity }) => pairs * Math.abs(selectivity),
      rowsOf(outer) * rowsOf(inner),
    ),
  );
}

function pairTerms({ plan, evidence }: Join, pairs: number): CostTerm[] {
  return [
    product('Pairs of rows', [pairs, 'pairs'], setting(evidence, 'cpu_tuple_cost')),
    evaluation('Join filter', [...plan.nodes('joinqual'), ...plan.nodes('qual')], evidence, [pairs, 'pairs']),
  ];
}

/** Running a node again is cheaper when it has kept its rows. */
function rescanCost(plan: PgNode, evidence: Evidence): [startup: number, run: number] {
  const {
    cpu_operator_cost: operation,
    cpu_tuple_cost: perRow,
    seq_page_cost: perPage,
  } = evidence.catalog.settings;
  const rereading = bytesOf(plan) > workMemBytes(evidence) ? pagesOf(plan) * perPage : 0;
  if (plan.type === 'MATERIAL' || plan.type === 'SORT') return [0, rowsOf(plan) * operation + rereading];
  if (plan.type === 'CTESCAN' || plan.type === 'WORKTABLESCAN') return [0, rowsOf(plan) * perRow + rereading];
  if (plan.type === 'FUNCTIONSCAN' || evidence.joins.get(plan)?.planType === 'HASHJOIN')
    return [0, runCost(plan)];
  if (plan.type !== 'MEMOIZE') return [plan.number('startup_cost'), runCost(plan)];
  const [input, misses] = [plan.node('lefttree')!, 1 - plan.number('est_hit_ratio')];
  const evictions = Math.max(0, 1 - plan.number('est_entries') / plan.number('est_unique_keys'));
  const upkeep = operation * (1 + rowsOf(input)) + evictions * (perRow + (operation * rowsOf(input)) / 10);
  return [input.number('startup_cost') * misses + perRow, runCost(input) * misses + upkeep];
}

/** Then an outer row without a match costs one look into the index, and not a whole scan. */
function isIndexLookup({ plan, inner, evidence }: Join): boolean {
  const isParameterized = (evidence.scans.get(inner)?.path.numbers('required_outer').length ?? 0) > 0;
  const filtersByOuter = descendants(inner.nodes('qual')).some(({ type }) => type === 'PARAM');
  return (
    isParameterized &&
    inner.type !== 'SEQSCAN' &&
    !filtersByOuter &&
    plan.nodes('joinqual').length + plan.nodes('qual').length === 0
  );
}

export const nestedLoop = withJoin((join) => {
  const { outer, inner, evidence } = join;
  const [restart, rerun] = rescanCost(inner, evidence);
  const [loops, innerRows, first] = [rowsOf(outer), Math.max(1, rowsOf(inner)), firstMatches(join)];
  const each: Factor = [rerun, 'each'];
  const start = [
    inputTerm('Outer side', outer),
    product('Starting the inner side', [inner.number('startup_cost'), 'once']),
    product('Starting it again', [Math.max(0, loops - 1), 'loops'], [restart, 'each']),
  ];
  const wholeScan = product('First inner scan', [runCost(inner), 'once']);
  if (!first)
    return [
      ...start,
      wholeScan,
      product('Further inner scans', [Math.max(0, loops - 1), 'loops'], each),
      ...pairTerms(join, loops * innerRows),
    ];

  const { matched, unmatched } = first;
  const part: Factor = [first.part, 'of a scan'];
  const pairs = matched * innerRows * first.part;
  if (isIndexLookup(join)) {
    return [
      ...start,
      product('First inner scan', [runCost(inner), 'once'], part),
      product('Scans that stop at a match', [Math.max(0, matched - 1), 'loops'], each, part),
      product('Lookups that find nothing', [unmatched, 'loops'], each, [1 / innerRows, 'of a scan']),
      ...pairTerms(join, pairs),
    ];
  }
  return [
    ...start,
    wholeScan,
    product(
      'Scans that stop at a match',
      [Math.max(0, unmatched >= 1 ? matched : matched - 1), 'loops'],
      each,
      part,
    ),
    product('Scans that find nothing', [Math.max(0, unmatched - 1), 'loops'], each),
    ...pairTerms(join, pairs + unmatched * innerRows),
  ];
});

export const hashJoin = withJoin((join) => {
  const { plan, outer, inner, path, evidence } = join;
  const keys: Factor = [path.clauses.length, 'keys'];
  const operation = setting(evidence, 'cpu_operator_cost');
  const wasMadeUnique = path.innerPlanType === 'AGG' || path.innerPlanType === 'UNIQUE';
  const bucketRows = wasMadeUnique
    ? 1
    : rowsOf(inner) * Math.min(...path.clauses.map(({ innerBucket }) => Math.max(0, innerBucket)));
  const first = firstMatches(join);
  const probes = (name: string, rows: number, ...more: Factor[]): CostTerm =>
    evaluation(name, plan.nodes('hashclauses'), evidence, [rows, 'outer rows'], ...more);
  const pairs = first
    ? first[plan.number('jointype') === ANTI ? 'unmatched' : 'matched']
    : matchingPairs(join, inner);
  return [
    inputTerm('Outer side', outer),
    inputTerm('Inner side', inner),
    product('Hashing both sides', [rowsOf(outer) + rowsOf(inner), 'rows'], keys, operation),
    product('Filling the hash table', [rowsOf(inner), 'rows'], setting(evidence, 'cpu_tuple_cost')),
    product(
      `Writing and reading ${path.batches} batches`,
      [path.batches > 1 ? 2 * (pagesOf(inner) + pagesOf(outer)) : 0, 'pages'],
      setting(evidence, 'seq_page_cost'),
    ),
    probes(
      'Comparing within buckets',
      first?.matched ?? rowsOf(outer),
      [wholeRows(bucketRows * (first?.part ?? 1)), 'rows in a bucket'],
      [0.5, 'of them'],
    ),
    ...(first ? [probes('Probes that find nothing', first.unmatched, [0.05, 'comparisons'])] : []),
    ...pairTerms(join, pairs),
  ];
});

export const mergeJoin = withJoin((join) => {
  const { plan, outer, path, evidence } = join;
  const type = plan.number('jointype');
  const isStored = join.inner.type === 'MATERIAL';
  const inner = isStored ? join.inner.node('lefttree')! : join.inner;
  // It ends with the side that runs out first, unless the other side's rows are all kept.
  const rowsRead = (
    side: PgNode,
    name: 'outerRange' | 'innerRange',
    keptIn: number[],
  ): [skipped: number, read: number] => {
    const [from, to] = (!keptIn.includes(type) && path.clauses[0]?.[name]) || [0, 1];
    return [Math.round(rowsOf(side) * from), wholeRows(rowsOf(side) * to)];
  };
  const [, outerRead] = rowsRead(outer, 'outerRange', [LEFT, ANTI, FULL]);
  const [innerSkipped, innerRead] = rowsRead(inner, 'innerRange', [RIGHT, RIGHT_ANTI, FULL]);
  const pairs = matchingPairs(join, inner);
  const again = plan.flag('skip_mark_restore') ? 0 : Math.max(0, pairs - rowsOf(inner));
  const partOf = (rows: number, side: PgNode): Factor => [rows / Math.max(1, rowsOf(side)), 'of its rows'];
  return [
    product('Starting both sides', [outer.number('startup_cost') + inner.number('startup_cost'), 'once']),
    product('Reading the outer side', [runCost(outer), 'for all'], partOf(outerRead, outer)),
    product('Reading the inner side', [runCost(inner), 'for all'], partOf(innerRead, inner)),
    isStored
      ? product('Keeping inner rows', [innerRead + again, 'rows'], setting(evidence, 'cpu_operator_cost'))
      : product(
          'Reading inner rows again',
          [runCost(inner), 'for all'],
          partOf((again * (innerRead - innerSkipped)) / innerRead, inner),
        ),
    evaluation('Comparing keys', plan.nodes('mergeclauses'), evidence, [
      outerRead + innerRead + again,
      'rows',
    ]),
    ...pairTerms(join, pairs),
  ];
});
