import { ArrowDown, ArrowUp } from 'lucide-react';
import { DropdownMenu } from 'radix-ui';
import { useMemo, useState } from 'react';
import { create } from 'zustand';
import type { Analysis } from '../../engine/analysis/analysis.ts';
import {
  cellText,
  COLUMN_NAMES,
  COLUMNS,
  hasColumn,
  type ColumnName,
} from '../../engine/analysis/columns.ts';
import type { Metric } from '../../engine/analysis/metrics.ts';
import type { PlanNode } from '../../engine/plan/plan.ts';
import { MetricBar } from '../result/MetricBar.tsx';
import type { ViewProps } from '../result/view-props.ts';
import { useMatches } from '../search/use-matches.ts';
import { Bar } from '../ui/Bar.tsx';
import { Menu, MenuCheck } from '../ui/Menu.tsx';
import { TreeGrid, type GridColumn } from '../ui/TreeGrid.tsx';
import './table.css';

interface Sort {
  readonly column: ColumnName;
  readonly order: 'descending' | 'ascending';
}

/** Kept from plan to plan. */
const useChosenColumns = create<readonly ColumnName[]>(() => ['time', 'rows', 'estimatedRows', 'loops']);

function toggleColumn(name: ColumnName): void {
  useChosenColumns.setState(
    (chosen) => (chosen.includes(name) ? chosen.filter((other) => other !== name) : [...chosen, name]),
    true,
  );
}

/** Highest first, then lowest first, then the tree again. */
function nextSort(sort: Sort | undefined, column: ColumnName): Sort | undefined {
  if (sort?.column !== column) return { column, order: 'descending' };
  return sort.order === 'descending' ? { column, order: 'ascending' } : undefined;
}

function sortedNodes(analysis: Analysis, { column, order }: Sort): PlanNode[] {
  const sign = order === 'descending' ? -1 : 1;
  // A node without a value goes last either way.
  const keys = analysis.plan.nodes.map(
    (node) => sign * (COLUMNS[column].value(node, analysis) ?? sign * Number.MAX_VALUE),
  );
  return analysis.plan.nodes.toSorted((a, b) => keys[a.id]! - keys[b.id]!);
}

function metricColumn(metric: Metric | undefined, available: readonly ColumnName[]): ColumnName | undefined {
  return metric?.name === 'rows' && !available.includes('rows') ? 'estimatedRows' : metric?.name;
}

export function TableView({ analysis, metric }: ViewProps) {
  const chosen = useChosenColumns();
  const [sort, setSort] = useState<Sort>();
  const matches = useMatches(analysis.plan);
  const available = useMemo(() => COLUMN_NAMES.filter((name) => hasColumn(name, analysis)), [analysis]);
  const sorted = useMemo(() => sort && sortedNodes(analysis, sort), [analysis, sort]);
  const leading = metricColumn(metric, available);
  const names = [
    ...(leading ? [leading] : []),
    ...available.filter((name) => name !== leading && chosen.includes(name)),
  ];

  const columns = names.map((name): GridColumn => {
    const order = sort?.column === name ? sort.order : undefined;
    return {
      key: name,
      widthPx: name === leading ? 140 : Math.max(76, 7 * COLUMNS[name].label.length + 22),
      sort: order,
      header: (
        <button
          type="button"
          className="sort"
          title={COLUMNS[name].help}
          onClick={() => setSort(nextSort(sort, name))}
        >
          {order && (order === 'descending' ? <ArrowDown /> : <ArrowUp />)}
          {COLUMNS[name].label}
        </button>
      ),
      cell: (node) => (
        <>
          {name === leading && <Bar fraction={metric?.heat[node.id] ?? 0} />}
          <span className="cell">{cellText(name, node, analysis)}</span>
        </>
      ),
    };
  });
  return (
    <>
      <MetricBar analysis={analysis}>
        {sort && (
          <button type="button" className="link" onClick={() => setSort(undefined)}>
            Back to the tree
          </button>
        )}
        <Menu label="Columns">
          {available.map((name) => (
            <DropdownMenu.CheckboxItem
              key={name}
              className="menu-item"
              title={COLUMNS[name].help}
              checked={names.includes(name)}
              disabled={name === leading}
              onCheckedChange={() => toggleColumn(name)}
              onSelect={(event) => event.preventDefault()}
            >
              <MenuCheck />
              {COLUMNS[name].label}
            </DropdownMenu.CheckboxItem>
          ))}
        </Menu>
      </MetricBar>
      <TreeGrid label="Plan table" plan={analysis.plan} columns={columns} sorted={sorted} lit={matches} />
    </>
  );
}
