import { Crosshair } from 'lucide-react';
import { Tabs } from 'radix-ui';
import type { ComponentType } from 'react';
import type { ViewName } from '../../engine/share/document.ts';
import { DebugView } from '../debug/DebugView.tsx';
import { ExecutorView } from '../executor/ExecutorView.tsx';
import { FlameView } from '../flame/FlameView.tsx';
import { GraphView } from '../graph/GraphView.tsx';
import { Inspector } from '../inspector/Inspector.tsx';
import { OutputView } from '../output/OutputView.tsx';
import { PlannerView } from '../planner/PlannerView.tsx';
import { RangeTableView } from '../range-table/RangeTableView.tsx';
import { RowsView } from '../rows/RowsView.tsx';
import { SearchBox } from '../search/SearchBox.tsx';
import { selectHottest, usePlans } from '../state/plans.ts';
import { useWorkbench } from '../state/workbench.ts';
import { SummaryBar } from '../summary/SummaryBar.tsx';
import { TableView } from '../table/TableView.tsx';
import { TotalsView } from '../totals/TotalsView.tsx';
import { ErrorBoundary } from '../ui/ErrorBoundary.tsx';
import { IconButton } from '../ui/IconButton.tsx';
import { Split } from '../ui/Split.tsx';
import { NoPlan } from './NoPlan.tsx';
import './result.css';
import { keyOf, useShown } from './use-shown.ts';
import type { ViewProps } from './view-props.ts';

const VIEWS: Readonly<Record<ViewName, { label: string; View: ComponentType<ViewProps> }>> = {
  graph: { label: 'Graph', View: GraphView },
  table: { label: 'Table', View: TableView },
  flame: { label: 'Flame', View: FlameView },
  totals: { label: 'Totals', View: TotalsView },
  output: { label: 'Output', View: OutputView },
  rows: { label: 'Rows', View: RowsView },
  debug: { label: 'Debug', View: DebugView },
  rangeTable: { label: 'Range table', View: RangeTableView },
  planner: { label: 'Planner', View: PlannerView },
  executor: { label: 'Executor', View: ExecutorView },
};

export function ResultPane() {
  const props = useShown();
  const view = usePlans((state) => state.view);
  const isRunning = useWorkbench((state) => state.isRunning);
  if (!props) return <NoPlan />;

  const { View } = VIEWS[view];
  const main = (
    <Tabs.Content className="column view" value={view} tabIndex={-1}>
      <ErrorBoundary key={`${keyOf(props.shown)} ${view}`}>
        <View {...props} />
      </ErrorBoundary>
    </Tabs.Content>
  );
  const inspector = (
    <ErrorBoundary retryOn={props.shown}>
      <Inspector {...props} />
    </ErrorBoundary>
  );
  return (
    <section className="column result" aria-label="Plan" aria-busy={isRunning}>
      <SummaryBar {...props} />
      <Tabs.Root
        className="column fill"
        value={view}
        onValueChange={(name) => usePlans.setState({ view: name as ViewName })}
      >
        <div className="tab-bar">
          <Tabs.List className="tabs" aria-label="Views">
            {Object.entries(VIEWS).map(([name, { label }]) => (
              <Tabs.Trigger key={name} className="tab" value={name}>
                {label}
              </Tabs.Trigger>
            ))}
          </Tabs.List>
          <span className="spacer" />
          <SearchBox plan={props.shown.plan} />
          <IconButton
            icon={Crosshair}
            label="Go to the hottest node"
            disabled={!props.metric}
            onClick={selectHottest}
          />
        </div>
        <Split main={main} side={inspector} sideAt="end" sideSize="30%" sideName="inspector" />
      </Tabs.Root>
    </section>
  );
}
