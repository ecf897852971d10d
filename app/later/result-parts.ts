// The parts that an exported page has too.
export { CompareView } from '../compare/CompareView.tsx';
export { DebugView } from '../debug/DebugView.tsx';
export { ExecutorView } from '../executor/ExecutorView.tsx';
export { FindingCount } from '../findings/FindingCount.tsx';
export { FindingList } from '../findings/FindingList.tsx';
export { FindingsView } from '../findings/FindingsView.tsx';
export { FlameView } from '../flame/FlameView.tsx';
export { OutputView } from '../output/OutputView.tsx';
export { PlannerView } from '../planner/PlannerView.tsx';
export { RangeTableView } from '../range-table/RangeTableView.tsx';
export { RowsView } from '../rows/RowsView.tsx';
export { TableView } from '../table/TableView.tsx';
export { TotalsView } from '../totals/TotalsView.tsx';
export { WhatIfView } from '../what-if/WhatIfView.tsx';
