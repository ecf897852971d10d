import type { PlanNode } from '../../engine/plan/plan.ts';

/**
 * Where a key leads in a tree that is drawn from the top down; `items` are in printed order. Up, left and right
 * follow the picture, and down walks through all of them. Undefined for any other key.
 */
export function afterArrowKey<Item>(
  items: readonly Item[],
  from: Item,
  key: string,
  nodeOf: (item: Item) => PlanNode,
): Item | undefined {
  const index = items.indexOf(from);
  const { depth, parent } = nodeOf(from);
  const isBeside = (item: Item): boolean => nodeOf(item).depth === depth;
  switch (key) {
    case 'ArrowUp':
      return items.find((item) => nodeOf(item) === parent) ?? from;
    case 'ArrowDown':
      return items[index + 1] ?? from;
    case 'ArrowLeft':
      return items.slice(0, index).findLast(isBeside) ?? from;
    case 'ArrowRight':
      return items.slice(index + 1).find(isBeside) ?? from;
    case 'Home':
      return items[0];
    case 'End':
      return items.at(-1);
    default:
      return undefined;
  }
}
