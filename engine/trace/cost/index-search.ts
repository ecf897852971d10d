import { keyColumns, type Evidence, type ScanEvidence } from '../evidence.ts';
import type { PgNode } from '../node-text.ts';
import { RTE_RELATION } from '../planned.ts';
import { arrayLength, expressionCost } from './expression-cost.ts';
import { product, setting, wholeRows, type CostTerm, type Factor } from './terms.ts';

const OPERATIONS_PER_PAGE = 50;

const neighbours = ({ planning }: Evidence, { relation }: ScanEvidence) =>
  planning.relations.filter(({ root }) => root === relation.root);

/** How often a parameterized scan is expected to run: once for each row of the smallest table that feeds it. */
export function loopCount(evidence: Evidence, scan: ScanEvidence): number {
  const needed = scan.path.numbers('required_outer');
  const sizes = neighbours(evidence, scan)
    .filter(({ index }) => needed.includes(index))
    .map(({ rel }) => rel.number('rows'));
  return sizes.length > 0 ? Math.max(1, Math.min(...sizes)) : 1;
}

/** Mackert and Lohman's estimate of the page reads for `fetches` scattered fetches, given the table's part of the cache. */
export function pagesFetched(
  evidence: Evidence,
  scan: ScanEvidence,
  fetches: number,
  tablePages: number,
  indexPages: number,
): number {
  const pages = Math.max(1, tablePages);
  const competing = neighbours(evidence, scan).reduce(
    (sum, { rel, entry }) => sum + (entry.number('rtekind') === RTE_RELATION ? rel.number('pages') : 0),
    indexPages,
  );
  const cached = Math.max(
    1,
    Math.ceil((evidence.catalog.settings.effective_cache_size * pages) / Math.max(1, competing)),
  );
  const whileAllFits = (2 * pages * fetches) / (2 * pages + fetches);
  if (pages <= cached) return Math.min(pages, Math.ceil(whileAllFits));
  const limit = (2 * pages * cached) / (2 * pages - cached);
  return Math.ceil(fetches <= limit ? whileAllFits : cached + ((fetches - limit) * (pages - cached)) / pages);
}

const conditionsOf = (clause: PgNode): PgNode[] =>
  clause.nodes('indexquals').flatMap((info) => info.nodes('clause'));

const searchesFor = (condition: PgNode): number =>
  condition.type === 'SCALARARRAYOPEXPR' ? Math.max(1, arrayLength(condition.nodes('args')[1])) : 1;

/** Only conditions on the leading columns narrow down the part of a B-tree that is read. Gaps are skipped through. */
function btreeRange(
  evidence: Evidence,
  { relation, path }: ScanEvidence,
): { searches: number; entries: number } {
  const index = path.node('indexinfo')!;
  const clauses = path.nodes('indexclauses');
  const tableRows = relation.rel.number('tuples');
  const isEquality = (condition: PgNode): boolean =>
    condition.type === 'NULLTEST' || evidence.catalog.operator[condition.text('opno')]?.name === '=';
  const columns = keyColumns(relation, index).slice(0, index.number('nkeycolumns'));
  const narrowing: PgNode[] = [];
  let [searches, skips, equalities] = [1, 1, 0];
  for (const [place, column] of columns.entries()) {
    const own = clauses.filter((clause) => clause.number('indexcol') === place);
    const conditions = own.flatMap(conditionsOf);
    if (own.length > 0) {
      if (searches * skips > index.number('pages') && skips > 1) break;
      searches *= skips * conditions.reduce((all, condition) => all * searchesFor(condition), 1);
      skips = 1;
      narrowing.push(...own);
    }
    if (conditions.some(isEquality)) equalities++;
    else {
      const distinct = evidence.statistics(column)?.distinct;
      if (!distinct) break;
      const values = distinct < 0 ? -distinct * tableRows : distinct;
      skips *= own.length === 0 ? values + 1 : Math.max(1, Math.round(values * selectivityOf(own)));
    }
  }
  if (index.flag('unique') && equalities === columns.length && searches === 1)
    return { searches, entries: 1 };
  searches = Math.max(1, Math.min(searches, Math.ceil(index.number('pages') / 3)));
  const allRows = index.nodes('indpred').length > 0 ? index.number('tuples') : tableRows;
  const entries =
    narrowing.length === clauses.length
      ? path.number('indexselectivity') * tableRows
      : selectivityOf(narrowing) * allRows;
  return { searches, entries: entries / searches };
}

/** A join condition has no selectivity of its own for one scan. */
function selectivityOf(clauses: readonly PgNode[]): number {
  return clauses
    .flatMap((clause) => clause.nodes('rinfo'))
    .reduce((all, info) => all * (info.number('norm_selec') >= 0 ? info.number('norm_selec') : 1), 1);
}

/** Finding the entries in the index, without the table. GIN and BRIN have formulas of their own, which are not modelled. */
export function indexSearch(evidence: Evidence, scan: ScanEvidence): CostTerm[] | undefined {
  const { path, relation } = scan;
  const index = path.node('indexinfo')!;
  const method = evidence.catalog.relation[index.text('indexoid')]?.method ?? '';
  if (!['btree', 'gist', 'spgist', 'hash'].includes(method)) return undefined;
  const [pages, size] = [index.number('pages'), index.number('tuples')];
  const conditions = [...path.nodes('indexclauses').flatMap(conditionsOf), ...path.nodes('indexorderbys')];
  const arraySearches = conditions.reduce((all, condition) => all * searchesFor(condition), 1);
  const range =
    method === 'btree'
      ? btreeRange(evidence, scan)
      : {
          searches: arraySearches,
          entries: (path.number('indexselectivity') * relation.rel.number('tuples')) / arraySearches,
        };
  const { searches } = range;
  const entries = wholeRows(Math.min(range.entries, size));
  const leafPages = pages - (method === 'gist' ? 0 : 1);
  const pagesEach = leafPages > 0 && size > 1 ? Math.ceil((entries * leafPages) / size) : 1;
  const loops = loopCount(evidence, scan);
  const pagesRead =
    searches * loops > 1
      ? pagesFetched(evidence, scan, pagesEach * searches * loops, pages, pages) / loops
      : pagesEach;

  const times: Factor[] = searches > 1 ? [[searches, 'searches']] : [];
  const operation = setting(evidence, 'cpu_operator_cost');
  const comparisons = size > 1 ? Math.ceil(method === 'btree' ? Math.log2(size) : Math.log(size)) : 0;
  const operands = expressionCost(
    conditions.flatMap((condition) => condition.nodes('args').slice(1)),
    evidence.catalog,
  );
  const descent = [
    product(
      'Comparisons on the way down',
      ...times,
      [comparisons, `comparisons among ${size} entries`],
      operation,
    ),
    product(
      'Pages on the way down',
      ...times,
      [Math.max(0, index.number('tree_height')) + 1, 'levels (tree height + 1)'],
      [OPERATIONS_PER_PAGE, 'operations'],
      operation,
    ),
  ];
  return [
    ...(method === 'hash' ? [] : descent),
    product(
      'Index pages',
      [pagesRead, `of ${pages} pages${loops > 1 ? `, averaged over ${loops} loops` : ''}`],
      setting(evidence, 'random_page_cost'),
    ),
    product('Index entries', ...times, [entries, 'entries'], setting(evidence, 'cpu_index_tuple_cost')),
    product('Index conditions', ...times, [entries, 'entries'], [conditions.length, 'conditions'], operation),
    product('Values to search for', [operands.startup + operands.perRow, 'once']),
  ];
}
