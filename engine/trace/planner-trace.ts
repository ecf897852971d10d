import type { Session } from '../postgres/session.ts';
import { itemize, type ItemizedCost } from './cost/itemize.ts';
import { estimatedColumns, planScope, type Evidence } from './evidence.ts';
import { columnName } from './expressions.ts';
import { joinSearches, type JoinSearch } from './join-search.ts';
import type { PgNode } from './node-text.ts';
import { idOf } from './planned.ts';
import { columnKey, type Statistics } from './statistics.ts';
import { structName } from './struct-names.ts';
import { structTree, type Struct } from './struct-tree.ts';
import { tablePaths, type TablePaths } from './table-paths.ts';
import { watchPlanning, type TraceTarget } from './target.ts';

export interface TracedColumn {
  readonly name: string;
  /** Null when the column was never analyzed. */
  readonly statistics: Statistics | null;
}

export interface TracedNode {
  /** "Plan Node ID" in EXPLAIN (DEBUG). */
  readonly planNodeId: number;
  readonly struct: string;
  readonly startupCost: number;
  readonly totalCost: number;
  readonly rows: number;
  readonly cost: ItemizedCost | null;
  readonly columns: readonly TracedColumn[];
}

export interface PlannerTrace {
  readonly nodes: readonly TracedNode[];
  readonly tables: readonly TablePaths[];
  readonly omittedTables: number;
  readonly joinSearches: readonly JoinSearch[];
  /** Pairs that the genetic search costed and freed before they could be read. */
  readonly geqoPairs: number;
  readonly plannedStmt: Struct;
}

function tracedNode(plan: PgNode, evidence: Evidence): TracedNode {
  const { planned, catalog } = evidence;
  const columns = new Map(
    estimatedColumns(plan, planScope(planned, catalog, plan)).map((column) => [columnKey(column), column]),
  );
  return {
    planNodeId: idOf(plan),
    struct: structName(plan.type),
    startupCost: plan.number('startup_cost'),
    totalCost: plan.number('total_cost'),
    rows: plan.number('plan_rows'),
    cost: itemize(plan, evidence),
    columns: [...columns.values()].map((column) => ({
      name: `${catalog.relation[column.relation]?.name}.${columnName(column)}`,
      statistics: evidence.statistics(column) ?? null,
    })),
  };
}

export async function tracePlanner(session: Session, target: TraceTarget): Promise<PlannerTrace> {
  const { evidence } = await session.use((machine) => watchPlanning(machine, target));
  return {
    nodes: evidence.planned.plans.map((plan) => tracedNode(plan, evidence)),
    tables: tablePaths(evidence),
    omittedTables: evidence.planning.omittedRelations,
    joinSearches: joinSearches(evidence),
    geqoPairs: evidence.planning.discardedPairs,
    plannedStmt: structTree(evidence),
  };
}
