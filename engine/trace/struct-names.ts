const NAMES = `PlannedStmt Result ProjectSet ModifyTable Append MergeAppend RecursiveUnion BitmapAnd BitmapOr SeqScan SampleScan
  IndexScan IndexOnlyScan BitmapIndexScan BitmapHeapScan TidScan TidRangeScan SubqueryScan FunctionScan ValuesScan
  TableFuncScan CteScan NamedTuplestoreScan WorkTableScan ForeignScan CustomScan NestLoop NestLoopParam MergeJoin HashJoin
  Material Memoize Sort IncrementalSort Group Agg WindowAgg Unique Gather GatherMerge Hash SetOp LockRows Limit
  TargetEntry Var Const Param OpExpr FuncExpr BoolExpr ScalarArrayOpExpr NullTest BooleanTest RelabelType CoerceViaIO
  CaseExpr CaseWhen CoalesceExpr MinMaxExpr ArrayExpr RowExpr Aggref WindowFunc SubPlan RangeTblEntry RangeTblFunction
  RTEPermissionInfo Alias AppendRelInfo PlanRowMark PartitionPruneInfo PartitionedRelPruneInfo PartitionPruneStepOp
  SubPlanRTInfo ElidedNode SortGroupClause MergeAction PlanInvalItem DefElem`;

const BY_PRINTED_NAME = new Map(NAMES.split(/\s+/).map((name) => [name.toUpperCase(), name]));

/** `NestLoop` for `NESTLOOP`, as PostgreSQL's source spells it. */
export const structName = (printed: string): string => BY_PRINTED_NAME.get(printed) ?? printed;

const OPERATIONS: Readonly<Record<string, string>> = {
  NESTLOOP: 'Nested Loop',
  CTESCAN: 'CTE Scan',
  WORKTABLESCAN: 'WorkTable Scan',
};

/** `Nested Loop` for `NESTLOOP`, as EXPLAIN calls it. */
export const methodName = (printed: string): string =>
  OPERATIONS[printed] ?? structName(printed).replace(/(?<=[a-z])(?=[A-Z])/g, ' ');
