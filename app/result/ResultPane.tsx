import { Crosshair } from 'lucide-react';
import { Tabs } from 'radix-ui';
import { useEffect, useRef, type ComponentType } from 'react';
import type { ViewName } from '../../engine/share/document.ts';
import { GraphView } from '../graph/GraphView.tsx';
import { Inspector } from '../inspector/Inspector.tsx';
import { later } from '../later/later.tsx';
import { SearchBox } from '../search/SearchBox.tsx';
import { selectHottest, usePlans } from '../state/plans.ts';
import { useWorkbench } from '../state/workbench.ts';
import { SummaryBar } from '../summary/SummaryBar.tsx';
import { ErrorBoundary } from '../ui/ErrorBoundary.tsx';
import { IconButton } from '../ui/IconButton.tsx';
import { Split } from '../ui/Split.tsx';
import { NoPlan } from './NoPlan.tsx';
import './result.css';
import { keyOf, useShown } from './use-shown.ts';
import type { ViewProps } from './view-props.ts';

const FindingCount = later('FindingCount');

/** A wide view shows two plans, and has no room for the inspector of one. */
const VIEWS: Readonly<Record<ViewName, { label: string; View: ComponentType<ViewProps>; isWide?: true }>> = {
  graph: { label: 'Graph', View: GraphView },
  table: { label: 'Table', View: later('TableView') },
  flame: { label: 'Flame', View: later('FlameView') },
  totals: { label: 'Totals', View: later('TotalsView') },
  findings: { label: 'Findings', View: later('FindingsView') },
  whatIf: { label: 'What if', View: later('WhatIfView'), isWide: true },
  compare: { label: 'Compare', View: later('CompareView'), isWide: true },
  output: { label: 'Output', View: later('OutputView') },
  rows: { label: 'Rows', View: later('RowsView') },
  debug: { label: 'Debug', View: later('DebugView') },
  rangeTable: { label: 'Range table', View: later('RangeTableView') },
  planner: { label: 'Planner', View: later('PlannerView') },
  executor: { label: 'Executor', View: later('ExecutorView') },
};

export function ResultPane() {
  const props = useShown();
  const view = usePlans((state) => state.view);
  const isRunning = useWorkbench((state) => state.isRunning);
  const tabs = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const [list, tab] = [tabs.current, tabs.current?.querySelector(`[id$='-${view}']`)];
    if (!list || !tab) return;
    // Not scrollIntoView, which on a narrow screen would move the page too.
    const [outer, inner] = [list.getBoundingClientRect(), tab.getBoundingClientRect()];
    list.scrollLeft += Math.max(0, inner.right - outer.right) + Math.min(0, inner.left - outer.left);
  }, [view]);
  if (!props) return <NoPlan />;

  const { View, isWide } = VIEWS[view];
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
      <SummaryBar {...props}>
        <SearchBox plan={props.shown.plan} />
        <IconButton
          icon={Crosshair}
          label="Go to the hottest node"
          disabled={!props.metric}
          onClick={selectHottest}
        />
      </SummaryBar>
      <Tabs.Root
        className="column fill"
        value={view}
        onValueChange={(name) => usePlans.setState({ view: name as ViewName })}
      >
        <div className="tab-bar">
          <Tabs.List ref={tabs} className="tabs" aria-label="Views">
            {Object.entries(VIEWS).map(([name, { label }]) => (
              <Tabs.Trigger key={name} className="tab" value={name}>
                {label}
                {name === 'findings' && <FindingCount shown={props.shown} />}
              </Tabs.Trigger>
            ))}
          </Tabs.List>
        </div>
        {isWide ? (
          <div className="fill">{main}</div>
        ) : (
          <Split main={main} side={inspector} sideAt="end" sidePercent={30} sideName="inspector" />
        )}
      </Tabs.Root>
    </section>
  );
}
