import type { ProbedRelation } from '../postgres/wasm/planner-probe.ts';
import { indexPathsOf, pathScope, pathsOf, type Evidence } from './evidence.ts';
import { textOf, type Scope } from './expressions.ts';
import { descendants, type PgNode } from './node-text.ts';
import { aliasOf, idOf } from './planned.ts';
import { methodName } from './struct-names.ts';

export interface TablePath {
  readonly method: string;
  readonly indexes: readonly string[];
  readonly isBackward: boolean;
  readonly rows: number;
  readonly startupCost: number;
  readonly totalCost: number;
  readonly order: readonly string[];
  readonly indexClauses: readonly string[];
  /** The part of the table that the index conditions select. */
  readonly selectivity: number | null;
  /** The tables whose current row it needs. Its figures are then for one such row. */
  readonly parameterizedBy: readonly string[];
  /** Above 0 for a partial path, whose figures are for one process. */
  readonly workers: number;
  readonly isDisabled: boolean;
  /** The node that it became, if it won. */
  readonly planNodeId: number | null;
}

export interface TablePaths {
  readonly alias: string;
  /** Null for a subquery, a function and the like. */
  readonly table: string | null;
  /** Empty for the statement itself. */
  readonly subquery: string;
  readonly rows: number;
  readonly tuples: number;
  readonly pages: number;
  readonly conditions: readonly { readonly sql: string; readonly selectivity: number | null }[];
  readonly paths: readonly TablePath[];
}

const DESCENDING = 5;

/** A sort key stands for all expressions that are equal to it; this relation's own is wanted. */
function sortKeyText(key: PgNode, { index }: ProbedRelation, scope: Scope): string {
  const members = descendants(key.nodes('pk_eclass')).filter(({ type }) => type === 'EQUIVALENCEMEMBER');
  const expression = (
    members.find((member) => member.numbers('em_relids').includes(index)) ?? members[0]
  )?.node('em_expr');
  return `${expression ? textOf(expression, scope) : '?'}${key.number('pk_cmptype') === DESCENDING ? ' DESC' : ''}`;
}

export function tablePaths(evidence: Evidence): TablePaths[] {
  const { planning, planned, catalog, scans } = evidence;
  const winners = new Map(
    [...scans].filter(([plan]) => plan.type !== 'BITMAPINDEXSCAN').map(([plan, { path }]) => [path, plan]),
  );
  return planning.relations.map((relation) => {
    const { rel, entry, root, index } = relation;
    const scope = pathScope(evidence, root);
    const rti = (planned.offsetOf(root) ?? NaN) + index;
    const append = planned.plans.find((plan) => plan.numbers('apprelids').includes(rti));
    const paths = pathsOf(relation).map((path): TablePath => {
      const indexPaths = indexPathsOf(path);
      const search = path.node('bitmapqual') ?? path;
      const selectivity = search.text('indexselectivity') || search.text('bitmapselectivity');
      const isAppend =
        append?.type === path.text('planType') && append.number('total_cost') === path.number('total_cost');
      const winner = winners.get(path) ?? (isAppend ? append : undefined);
      return {
        method: methodName(path.text('planType')),
        indexes: indexPaths.map(
          (known) => catalog.relation[known.node('indexinfo')!.text('indexoid')]?.name ?? '?',
        ),
        isBackward: path.number('indexscandir') < 0,
        rows: path.number('rows'),
        startupCost: path.number('startup_cost'),
        totalCost: path.number('total_cost'),
        order: path.nodes('pathkeys').map((key) => sortKeyText(key, relation, scope)),
        indexClauses: indexPaths
          .flatMap((known) => known.nodes('indexclauses'))
          .flatMap((clause) => clause.nodes('indexquals'))
          .map((clause) => textOf(clause, scope)),
        selectivity: selectivity ? Number(selectivity) : null,
        parameterizedBy: path
          .numbers('required_outer')
          .flatMap((other) => scope.entry(other) ?? [])
          .map(aliasOf),
        workers: path.number('parallel_workers'),
        isDisabled: path.number('disabled_nodes') > 0,
        planNodeId: winner ? idOf(winner) : null,
      };
    });
    return {
      alias: aliasOf(entry),
      table: catalog.relation[entry.text('relid')]?.name ?? null,
      subquery: planning.planNames.get(root) ?? '',
      rows: rel.number('rows'),
      tuples: rel.number('tuples'),
      pages: rel.number('pages'),
      conditions: rel.nodes('baserestrictinfo').map((info) => ({
        sql: textOf(info, scope),
        selectivity: info.number('norm_selec') >= 0 ? info.number('norm_selec') : null,
      })),
      paths,
    };
  });
}
