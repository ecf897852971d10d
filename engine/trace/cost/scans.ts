import { plannedProcesses } from '../../analysis/parallel.ts';
import { plural } from '../../analysis/quantities.ts';
import { indexPathsOf, keyColumns, type Evidence, type ScanEvidence } from '../evidence.ts';
import type { PgNode } from '../node-text.ts';
import { evaluation } from './expression-cost.ts';
import { indexSearch, loopCount, pagesFetched } from './index-search.ts';
import {
  figure,
  inputTerm,
  product,
  setting,
  wholeRows,
  workMemBytes,
  type CostModel,
  type CostTerm,
  type Factor,
} from './terms.ts';

/** The memory that a bitmap needs to remember the rows of one page. */
const BITMAP_ENTRY_BYTES = 64;

const withScan =
  (model: (plan: PgNode, evidence: Evidence, scan: ScanEvidence) => CostTerm[] | undefined): CostModel =>
  (plan, evidence) => {
    const scan = evidence.scans.get(plan);
    return scan && model(plan, evidence, scan);
  };

/** Processes share the work on rows, but not the reading of pages. */
function rowTerms(
  conditions: readonly PgNode[],
  evidence: Evidence,
  { path }: ScanEvidence,
  rows: Factor,
): CostTerm[] {
  const workers = path.number('parallel_workers');
  const processes = plannedProcesses(workers, evidence.catalog.settings.parallel_leader_participation === 1);
  const times: Factor[] =
    workers > 0 ? [rows, [1 / processes, `(one of ${figure(processes)} processes)`]] : [rows];
  return [
    product('Rows', ...times, setting(evidence, 'cpu_tuple_cost')),
    evaluation('Conditions', conditions, evidence, ...times),
  ];
}

const selected = (selectivity: number, { relation: { rel } }: ScanEvidence): Factor => [
  wholeRows(selectivity * rel.number('tuples')),
  `rows (selectivity ${figure(selectivity)} of ${figure(rel.number('tuples'))})`,
];

export const seqScan = withScan((plan, evidence, scan) => [
  product('Table pages', [scan.relation.rel.number('pages'), 'pages'], setting(evidence, 'seq_page_cost')),
  ...rowTerms(plan.nodes('qual'), evidence, scan, [scan.relation.rel.number('tuples'), 'rows']),
]);

/** How closely the table's order follows the index's. Further key columns blur it. */
function correlationOf(evidence: Evidence, { relation, path }: ScanEvidence): number {
  const index = path.node('indexinfo')!;
  if (evidence.catalog.relation[index.text('indexoid')]?.method !== 'btree') return 0;
  const correlation = evidence.statistics(keyColumns(relation, index)[0]!)?.correlation ?? 0;
  return index.number('nkeycolumns') > 1 ? 0.75 * correlation : correlation;
}

/** Between the cost of scattered reads and that of reads in order, by the square of the correlation. */
export const indexScan = withScan((plan, evidence, scan) => {
  const {
    relation: { rel },
    path,
  } = scan;
  const { random_page_cost: random, seq_page_cost: sequential } = evidence.catalog.settings;
  const [selectivity, loops, correlation] = [
    path.number('indexselectivity'),
    loopCount(evidence, scan),
    correlationOf(evidence, scan),
  ];
  const rows = selected(selectivity, scan);
  const visible = plan.type === 'INDEXONLYSCAN' ? rel.number('allvisfrac') : 0;
  const toRead = (pages: number): number => Math.ceil(pages * (1 - visible));
  const fetched = (fetches: number): number =>
    toRead(
      pagesFetched(
        evidence,
        scan,
        fetches * loops,
        rel.number('pages'),
        path.node('indexinfo')!.number('pages'),
      ),
    ) / loops;
  const adjacent = Math.ceil(selectivity * rel.number('pages'));
  const inOrder =
    loops > 1
      ? fetched(adjacent) * random
      : Math.min(1, toRead(adjacent)) * random + Math.max(0, toRead(adjacent) - 1) * sequential;
  const squared = `the square of correlation ${correlation.toFixed(3).replace('-0.000', '0.000')}`;
  const pagesLabel = `${visible > 0 ? ` that are not all-visible (${figure(100 * visible)}% are)` : ''}${loops > 1 ? `, averaged over ${loops} loops` : ''}`;
  return [
    ...(indexSearch(evidence, scan) ?? []),
    product(
      'Table pages, scattered',
      [fetched(rows[0]), `pages${pagesLabel}`],
      setting(evidence, 'random_page_cost'),
      [1 - correlation ** 2, `(1 − ${squared})`],
    ),
    product(
      'Table pages, in order',
      [inOrder, `for ${plural(adjacent, 'adjacent page')}${pagesLabel}`],
      [correlation ** 2, `(${squared})`],
    ),
    ...rowTerms(plan.nodes('qual'), evidence, scan, rows),
  ];
});

export const bitmapIndexScan = withScan((_plan, evidence, scan) => indexSearch(evidence, scan));

export const bitmapHeapScan = withScan((plan, evidence, scan) => {
  const {
    relation: { rel },
    path,
  } = scan;
  const { random_page_cost: random, seq_page_cost: sequential } = evidence.catalog.settings;
  const bitmap = path.node('bitmapqual')!;
  const isSingle = bitmap.type === 'INDEXPATH';
  const selectivity = bitmap.number(isSingle ? 'indexselectivity' : 'bitmapselectivity');
  const [size, loops] = [Math.max(1, rel.number('pages')), loopCount(evidence, scan)];
  let rows = selected(selectivity, scan);
  const touched = Math.min(size, (2 * size * rows[0]) / (2 * size + rows[0]));
  const indexPages = indexPathsOf(bitmap).reduce(
    (sum, known) => sum + known.node('indexinfo')!.number('pages'),
    0,
  );
  const pages = Math.ceil(
    loops > 1 ? pagesFetched(evidence, scan, rows[0] * loops, size, indexPages) / loops : touched,
  );
  const exactPages = workMemBytes(evidence) / BITMAP_ENTRY_BYTES;
  if (exactPages < touched) {
    const lossy = 1 - exactPages / 2 / touched;
    rows = [
      wholeRows((selectivity * (1 - lossy) + lossy) * rel.number('tuples')),
      'rows, with whole pages where the bitmap outgrows work_mem',
    ];
  }
  // All conditions are charged, each once, although the plan may list one both as recheck and as filter.
  const conditions =
    path.numbers('required_outer').length > 0
      ? [...plan.nodes('qual'), ...plan.nodes('bitmapqualorig')]
      : rel.nodes('baserestrictinfo').flatMap((info) => info.nodes('clause'));
  const pageCost = pages >= 2 ? random - (random - sequential) * Math.sqrt(pages / size) : random;
  return [
    inputTerm('The bitmap', plan.node('lefttree')!),
    product(
      'Setting its bits',
      [isSingle ? bitmap.number('rows') : 0, 'rows'],
      [0.1, 'operations'],
      setting(evidence, 'cpu_operator_cost'),
    ),
    product(
      'Table pages',
      [pages, `of ${figure(size)} pages`],
      [pageCost, 'each, nearer to seq_page_cost the more are read'],
    ),
    ...rowTerms(conditions, evidence, scan, rows),
  ];
});
