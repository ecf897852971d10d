import type { PlanNode } from '../../engine/plan/plan.ts';

/** `left` and `width` are fractions of the chart's width. */
export interface Cell {
  readonly node: PlanNode;
  readonly left: number;
  readonly width: number;
  /** Set on a cell that stands for this many neighbours, each too narrow to draw. `node` is the widest. */
  readonly mergedCount?: number;
}

/**
 * The cells of an icicle chart that is zoomed to `focus`, with the nodes above it at full width. A node is as wide as
 * its subtree's weight. `kept` and the nodes above it get a cell however narrow they are.
 */
export function icicleCells(
  focus: PlanNode,
  weights: readonly number[],
  minWidth: number,
  kept: PlanNode,
): Cell[] {
  const cells: Cell[] = [];
  for (let node = focus.parent; node; node = node.parent) cells.unshift({ node, left: 0, width: 1 });
  const keptPath = new Set<PlanNode>();
  for (let node: PlanNode | undefined = kept; node; node = node.parent) keptPath.add(node);
  const whole = weights[focus.id] || 1;

  const add = (node: PlanNode, left: number, width: number): void => {
    cells.push({ node, left, width });
    let at = left;
    let merged: Cell | undefined;
    const flush = (): void => {
      if (merged && merged.width >= minWidth) cells.push(merged);
      merged = undefined;
    };
    for (const child of node.children) {
      const childWidth = weights[child.id]! / whole;
      if (childWidth >= minWidth || keptPath.has(child)) {
        flush();
        add(child, at, childWidth);
      } else {
        const widest = merged && weights[merged.node.id]! >= weights[child.id]! ? merged.node : child;
        merged = {
          node: widest,
          left: merged?.left ?? at,
          width: (merged?.width ?? 0) + childWidth,
          mergedCount: (merged?.mergedCount ?? 0) + 1,
        };
      }
      at += childWidth;
    }
    flush();
  };
  add(focus, 0, 1);
  return cells;
}
