import { hierarchy, tree } from 'd3-hierarchy';
import type { Fold } from '../../engine/analysis/folds.ts';
import { hasKeyCondition, hasTarget } from '../../engine/plan/naming.ts';
import { lastDescendantId, type Plan, type PlanNode } from '../../engine/plan/plan.ts';

/** A rectangle in layout space: pixels at a zoom of 1. */
export interface Rect {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

export interface Box extends Rect {
  /** For a fold, its first member. */
  readonly node: PlanNode;
  readonly fold: Fold | undefined;
  readonly parent: Box | undefined;
  readonly children: readonly Box[];
  /** Its place among its parent's children. */
  readonly position: number;
  /** The nodes below it that are collapsed away. */
  readonly hiddenCount: number;
}

export interface Layout {
  /** In the order that EXPLAIN prints. */
  readonly boxes: readonly Box[];
  readonly byNodeId: ReadonlyMap<number, Box>;
  readonly bounds: Rect;
}

const CARD_WIDTH = 224;
const GAP_X = 20;
export const GAP_Y = 40;

/** These follow the rows of a card in graph.css. */
const BASE_HEIGHT = 62;
const ROW_HEIGHT = 18;

function cardHeight(node: PlanNode): number {
  const optionalRows =
    Number(node.properties.has('Subplan Name')) + Number(hasTarget(node)) + Number(hasKeyCondition(node));
  return BASE_HEIGHT + ROW_HEIGHT * optionalRows;
}

export const centerX = (rect: Rect): number => (rect.left + rect.right) / 2;

export function intersects(a: Rect, b: Rect): boolean {
  return a.left <= b.right && a.right >= b.left && a.top <= b.bottom && a.bottom >= b.top;
}

export function layOut(plan: Plan, collapsed: ReadonlySet<number>, folds: readonly Fold[]): Layout {
  const foldsByFirst = new Map(folds.map((fold) => [fold[0], fold]));
  const foldedAway = new Set(folds.flatMap((fold) => fold.slice(1)));
  const heightOf = (node: PlanNode): number =>
    foldsByFirst.has(node) ? BASE_HEIGHT + ROW_HEIGHT : cardHeight(node);
  const isClosed = (node: PlanNode): boolean => collapsed.has(node.id) || foldsByFirst.has(node);
  const shown = hierarchy(plan.root, (node) =>
    isClosed(node) ? [] : node.children.filter((child) => !foldedAway.has(child)),
  );
  const root = tree<PlanNode>()
    .nodeSize([CARD_WIDTH + GAP_X, 1])
    .separation(() => 1)(shown);

  // Each level is as high as its highest card.
  const heights = new Uint8Array(plan.nodes.length);
  const levelHeights: number[] = [];
  root.eachBefore(({ data: node }) => {
    heights[node.id] = heightOf(node);
    levelHeights[node.depth] = Math.max(levelHeights[node.depth] ?? 0, heights[node.id]!);
  });
  const levelTops = [0];
  for (const height of levelHeights) levelTops.push(levelTops.at(-1)! + height + GAP_Y);

  const boxes: (Box & { children: Box[] })[] = [];
  const byNodeId = new Map<number, (typeof boxes)[number]>();
  const bounds = { left: Infinity, top: 0, right: -Infinity, bottom: 0 };
  root.eachBefore(({ data: node, x }) => {
    const parent = node.parent && byNodeId.get(node.parent.id);
    const box = {
      node,
      fold: foldsByFirst.get(node),
      parent,
      children: [],
      position: parent?.children.length ?? 0,
      hiddenCount: collapsed.has(node.id) ? lastDescendantId(node) - node.id : 0,
      left: x - CARD_WIDTH / 2,
      right: x + CARD_WIDTH / 2,
      top: levelTops[node.depth]!,
      bottom: levelTops[node.depth]! + heights[node.id]!,
    };
    parent?.children.push(box);
    boxes.push(box);
    byNodeId.set(node.id, box);
    bounds.left = Math.min(bounds.left, box.left);
    bounds.right = Math.max(bounds.right, box.right);
    bounds.bottom = Math.max(bounds.bottom, box.bottom);
  });
  return { boxes, byNodeId, bounds };
}
