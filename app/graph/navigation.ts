import type { Box, Layout } from './layout.ts';

/** The box that a key leads to. Up, left and right follow the picture; down walks the whole plan in order. */
export function boxAfterKey({ boxes }: Layout, from: Box, key: string): Box | undefined {
  const index = boxes.indexOf(from);
  const isBeside = (box: Box): boolean => box.node.depth === from.node.depth;
  switch (key) {
    case 'ArrowUp':
      return from.parent ?? from;
    case 'ArrowDown':
      return boxes[index + 1] ?? from;
    case 'ArrowLeft':
      return boxes.slice(0, index).findLast(isBeside) ?? from;
    case 'ArrowRight':
      return boxes.slice(index + 1).find(isBeside) ?? from;
    case 'Home':
      return boxes[0];
    case 'End':
      return boxes.at(-1);
    default:
      return undefined;
  }
}
