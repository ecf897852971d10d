import type { ProbedJoinPath } from '../postgres/wasm/join-probe.ts';
import type { Machine } from '../postgres/wasm/machine.ts';
import type { Planning, ProbedRelation } from '../postgres/wasm/planner-probe.ts';
import { readCatalog, type Catalog } from './catalog.ts';
import { columnsIn, type ColumnUse, type Scope } from './expressions.ts';
import { descendants, type PgNode } from './node-text.ts';
import { isJoin, leavesOf, Planned } from './planned.ts';
import { readStatistics, type ColumnId, type Statistics } from './statistics.ts';

/** A planning with its catalog entries, and the path behind each scan and join of its plan. */
export interface Evidence {
  readonly planning: Planning;
  readonly planned: Planned;
  readonly catalog: Catalog;
  readonly scans: ReadonlyMap<PgNode, ScanEvidence>;
  readonly joins: ReadonlyMap<PgNode, ProbedJoinPath>;
  statistics(column: ColumnId): Statistics | undefined;
}

export interface ScanEvidence {
  readonly relation: ProbedRelation;
  readonly path: PgNode;
}

export const pathsOf = ({ rel }: ProbedRelation): PgNode[] => [
  ...rel.nodes('pathlist'),
  ...rel.nodes('partial_pathlist'),
];

/** The index paths in a bitmap's tree, or the path itself. */
export function indexPathsOf(path: PgNode): PgNode[] {
  return path.type === 'INDEXPATH'
    ? [path]
    : [...path.nodes('bitmapqual'), ...path.nodes('bitmapquals')].flatMap(indexPathsOf);
}

const bitmapScansOf = (plan: PgNode): PgNode[] =>
  plan.type === 'BITMAPINDEXSCAN'
    ? [plan]
    : [...plan.nodes('lefttree'), ...plan.nodes('bitmapplans')].flatMap(bitmapScansOf);

/** A node costs what its path did, plus whatever was put on it later: a select list, or InitPlans. */
function closest<Path>(
  paths: readonly Path[],
  plan: PgNode,
  figures: (path: Path) => [rows: number, cost: number],
): Path | undefined {
  const distance = (path: Path): number => {
    const [rows, cost] = figures(path);
    const added = plan.number('total_cost') - cost;
    return Math.abs(added) + (added < -1e-6 ? 1e9 : 0) + (rows === plan.number('plan_rows') ? 0 : 1e9);
  };
  return paths.toSorted((a, b) => distance(a) - distance(b))[0];
}

function matchScans({ relations }: Planning, planned: Planned): Map<PgNode, ScanEvidence> {
  const byRti = new Map(
    relations.map((relation) => [(planned.offsetOf(relation.root) ?? NaN) + relation.index, relation]),
  );
  const scans = new Map<PgNode, ScanEvidence>();
  for (const plan of planned.plans) {
    const relation = byRti.get(plan.number('scanrelid'));
    if (!relation || plan.type === 'BITMAPINDEXSCAN') continue;
    const alike = pathsOf(relation).filter(
      (path) =>
        path.text('planType') === plan.type &&
        path.flag('parallel_aware') === plan.flag('parallel_aware') &&
        (path.node('indexinfo')?.text('indexoid') ?? '') === plan.text('indexid') &&
        path.text('indexscandir') === plan.text('indexorderdir'),
    );
    const path = closest(alike, plan, (known) => [known.number('rows'), known.number('total_cost')]);
    if (!path) continue;
    scans.set(plan, { relation, path });
    const indexPaths = indexPathsOf(path);
    bitmapScansOf(plan).forEach((scan, place) => {
      if (indexPaths[place]?.node('indexinfo')?.text('indexoid') === scan.text('indexid'))
        scans.set(scan, { relation, path: indexPaths[place] });
    });
  }
  return scans;
}

const setKey = (rtis: readonly number[]): string => rtis.toSorted((a, b) => a - b).join();

function matchJoins(planning: Planning, planned: Planned): Map<PgNode, ProbedJoinPath> {
  const keyOf = (root: number, relids: readonly number[]): string =>
    setKey(planned.withoutJoins(relids.map((relid) => relid + (planned.offsetOf(root) ?? NaN))));
  const keys = planning.joins.map(({ root, relids }) => keyOf(root, relids));
  const joins = new Map<PgNode, ProbedJoinPath>();
  for (const plan of planned.plans.filter(isJoin)) {
    const tree = planned.joinTree(plan);
    const [whole, outer] = [setKey(leavesOf(tree)), setKey(leavesOf(tree.outer))];
    const alike = planning.joins
      .filter((_, place) => keys[place] === whole)
      .flatMap(({ root, kept }) =>
        [...kept].filter((path) => path.planType === plan.type && keyOf(root, path.outer) === outer),
      );
    const path = closest(alike, plan, ({ rows, totalCost }) => [rows, totalCost]);
    if (path) joins.set(plan, path);
  }
  return joins;
}

export const planScope = (planned: Planned, catalog: Catalog, plan: PgNode | undefined): Scope => ({
  catalog,
  plan,
  entry: (rti) => planned.entry(rti),
});

/** For the expressions of a relation's paths, whose Vars count from the start of their own subquery. */
export function pathScope({ planning, catalog }: Evidence, root: number): Scope {
  return {
    catalog,
    entry: (index) => planning.relations.find((known) => known.root === root && known.index === index)?.entry,
  };
}

const CONDITIONS = [
  'indexqualorig',
  'recheckqual',
  'bitmapqualorig',
  'qual',
  'hashclauses',
  'mergeclauses',
  'joinqual',
];

/** The tables' columns that a node's row estimate rests on: those that it tests, joins or groups by. */
export function estimatedColumns(plan: PgNode, scope: Scope): (ColumnUse & ColumnId)[] {
  const input = plan.node('lefttree');
  const keys = plan.numbers('grpColIdx').flatMap((number) => input?.nodes('targetlist')[number - 1] ?? []);
  return [
    ...columnsIn(
      CONDITIONS.flatMap((field) => plan.nodes(field)),
      scope,
    ),
    ...columnsIn(keys, { ...scope, plan: input }),
  ]
    .map((column) => ({ ...column, relation: column.entry.number('relid') }))
    .filter(({ relation, number }) => relation > 0 && number > 0);
}

/** An index has statistics of its own only for expressions. */
export function keyColumns({ entry }: ProbedRelation, index: PgNode): ColumnId[] {
  return index
    .numbers('indexkeys')
    .map((number, place) =>
      number === 0
        ? { relation: index.number('indexoid'), number: place + 1 }
        : { relation: entry.number('relid'), number },
    );
}

export async function gatherEvidence(machine: Machine, planning: Planning): Promise<Evidence> {
  const planned = new Planned(planning);
  const catalog = await readCatalog(
    machine,
    descendants([planning.statement, ...planning.relations.flatMap(({ rel, entry }) => [rel, entry])]),
  );
  const columns = [
    ...planned.plans
      .flatMap((plan) => estimatedColumns(plan, planScope(planned, catalog, plan)))
      .map(({ relation, number }) => ({ relation, number })),
    ...planning.relations.flatMap((relation) =>
      relation.rel.nodes('indexlist').flatMap((index) => keyColumns(relation, index)),
    ),
  ];
  const statistics = await readStatistics(machine, columns);
  return {
    planning,
    planned,
    catalog,
    statistics,
    scans: matchScans(planning, planned),
    joins: matchJoins(planning, planned),
  };
}
