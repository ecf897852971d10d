import { useVirtualizer } from '@tanstack/react-virtual';
import { ChevronDown, ChevronRight } from 'lucide-react';
import { useEffect, useId, useMemo, useRef, type KeyboardEvent, type ReactNode } from 'react';
import { operationName, targetName, targetPhrase } from '../../engine/plan/naming.ts';
import { lastDescendantId, wasNeverExecuted, type Plan, type PlanNode } from '../../engine/plan/plan.ts';
import { getText } from '../../engine/plan/value.ts';
import { selectNode, usePlans } from '../state/plans.ts';
import './tree-grid.css';
import { useCollapsed } from './use-collapsed.ts';

export interface GridColumn {
  readonly key: string;
  readonly header: ReactNode;
  readonly widthPx: number;
  /** Whether it takes the room that is left, which otherwise goes to the node's name. */
  readonly grows?: boolean;
  readonly sort?: 'ascending' | 'descending';
  cell(node: PlanNode): ReactNode;
}

interface Props {
  readonly label: string;
  readonly plan: Plan;
  readonly columns: readonly GridColumn[];
  /** Nodes in an order of their own, which gives a flat list in place of the tree. */
  readonly sorted?: readonly PlanNode[];
  readonly lit?: ReadonlySet<PlanNode>;
}

const ROW_PX = 28;
const INDENT_PX = 14;
/** A deep plan is indented in smaller steps, so that the figures stay on screen. */
const MAX_INDENTATION_PX = 150;
const NODE_COLUMN_PX = 180;
const PAGE_ROWS = 20;

/** A narrow column cuts off the end, and the table matters more than the index. */
function tableFirst(node: PlanNode): string {
  const [table, index] = [targetName(node.properties), getText(node.properties, 'Index Name')];
  return table !== undefined && index !== undefined ? `on ${table} using ${index}` : targetPhrase(node);
}

function expandedNodes({ nodes }: Plan, collapsed: ReadonlySet<number>): PlanNode[] {
  const rows: PlanNode[] = [];
  for (
    let node = nodes[0];
    node;
    node = nodes[(collapsed.has(node.id) ? lastDescendantId(node) : node.id) + 1]
  )
    rows.push(node);
  return rows;
}

/** The plan as an indented tree with columns. Only the rows on screen are in the document. */
export function TreeGrid({ label, plan, columns, sorted, lit }: Props) {
  const id = useId();
  const selectedId = usePlans((state) => state.selectedId);
  const [collapsed, toggle] = useCollapsed(plan);
  const rows = useMemo(() => sorted ?? expandedNodes(plan, collapsed), [plan, collapsed, sorted]);
  const selectedIndex = useMemo(() => rows.findIndex((node) => node.id === selectedId), [rows, selectedId]);
  const depth = useMemo(() => plan.nodes.reduce((most, node) => Math.max(most, node.depth), 0), [plan]);
  const indentPx = sorted ? 0 : Math.min(INDENT_PX, MAX_INDENTATION_PX / depth);

  const scroller = useRef<HTMLDivElement>(null);
  const list = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_PX,
    overscan: 20,
    scrollMargin: ROW_PX,
    scrollPaddingStart: ROW_PX,
  });
  // A new order is looked at from its top, so only a new selection scrolls.
  const scrolledTo = useRef<number>(undefined);
  useEffect(() => {
    if (scrolledTo.current !== selectedId) list.scrollToIndex(selectedIndex);
    scrolledTo.current = selectedId;
  }, [list, selectedId, selectedIndex]);
  useEffect(() => (sorted ? list.scrollToOffset(0) : undefined), [list, sorted]);

  const isOpen = (node: PlanNode): boolean | undefined =>
    sorted || node.children.length === 0 ? undefined : !collapsed.has(node.id);
  const onKeyDown = (event: KeyboardEvent): void => {
    const node = rows[selectedIndex];
    if (!node || event.target !== event.currentTarget) return;
    const steps: Record<string, number> = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: PAGE_ROWS,
      PageUp: -PAGE_ROWS,
      End: Infinity,
      Home: -Infinity,
    };
    const step = steps[event.key];
    if (step) selectNode(rows[Math.max(0, Math.min(rows.length - 1, selectedIndex + step))]!.id);
    else if (event.key === 'Enter' || event.key === (isOpen(node) ? 'ArrowLeft' : 'ArrowRight')) toggle(node);
    else if (event.key === 'ArrowLeft') selectNode((node.parent ?? node).id);
    else if (event.key === 'ArrowRight') selectNode((node.children[0] ?? node).id);
    else return;
    event.preventDefault();
  };

  const nodePx = NODE_COLUMN_PX + depth * indentPx;
  const rowStyle = {
    gridTemplateColumns: `minmax(${nodePx}px, 1fr) ${columns.map(({ widthPx, grows }) => (grows ? `minmax(${widthPx}px, 3fr)` : `${widthPx}px`)).join(' ')}`,
    minWidth: columns.reduce((sum, { widthPx }) => sum + widthPx, nodePx),
  };
  const items = list.getVirtualItems();
  return (
    <div
      ref={scroller}
      className="fill scroll tree-grid"
      role="treegrid"
      aria-label={label}
      aria-rowcount={rows.length + 1}
      aria-activedescendant={
        items.some(({ index }) => index === selectedIndex) ? `${id}-${selectedId}` : undefined
      }
      tabIndex={0}
      onKeyDown={onKeyDown}
    >
      <div role="row" className="grid-row grid-head" style={rowStyle} aria-rowindex={1}>
        <div role="columnheader">Node</div>
        {columns.map(({ key, header, sort }) => (
          <div key={key} role="columnheader" aria-sort={sort}>
            {header}
          </div>
        ))}
      </div>
      <div
        role="rowgroup"
        style={{ height: list.getTotalSize(), paddingTop: (items[0]?.index ?? 0) * ROW_PX }}
      >
        {items.map(({ index }) => {
          const node = rows[index]!;
          const Chevron = isOpen(node) ? ChevronDown : ChevronRight;
          const subplanName = getText(node.properties, 'Subplan Name');
          return (
            <div
              key={node.id}
              id={`${id}-${node.id}`}
              role="row"
              className="grid-row"
              style={rowStyle}
              aria-rowindex={index + 2}
              aria-level={sorted ? 1 : node.depth + 1}
              aria-expanded={isOpen(node)}
              aria-selected={node.id === selectedId}
              data-lit={lit?.has(node) || undefined}
              data-unused={wasNeverExecuted(node) || undefined}
              onClick={() => selectNode(node.id)}
            >
              <div role="gridcell" style={{ paddingLeft: 6 + node.depth * indentPx }}>
                <span className="grid-toggle" onClick={() => isOpen(node) !== undefined && toggle(node)}>
                  {isOpen(node) !== undefined && <Chevron />}
                </span>
                <span className="clip" title={`${operationName(node)} ${targetPhrase(node)}`}>
                  {subplanName !== undefined && <span className="grid-role">{subplanName} </span>}
                  <b>{operationName(node)}</b> <span className="muted">{tableFirst(node)}</span>
                </span>
              </div>
              {columns.map(({ key, cell }) => (
                <div key={key} role="gridcell">
                  {cell(node)}
                </div>
              ))}
            </div>
          );
        })}
      </div>
    </div>
  );
}
