import { themeColor, type Theme } from '../state/theme.ts';
import { centerX, GAP_Y, intersects, type Layout, type Rect } from './layout.ts';

/** From layout space to CSS pixels. */
export interface Projection {
  readonly x: number;
  readonly y: number;
  readonly scaleX: number;
  readonly scaleY: number;
}

export interface Palette {
  readonly box: string;
  readonly heat: string;
}

const palettes: Partial<Record<Theme, Palette>> = {};

/** `theme` must be the one that is showing. */
export function paletteOf(theme: Theme): Palette {
  return (palettes[theme] ??= {
    box: themeColor('edge'),
    heat: themeColor('heat'),
  });
}

/** Sizes a canvas for the screen's pixels and clears it. */
export function clearedContext(
  canvas: HTMLCanvasElement,
  width: number,
  height: number,
): CanvasRenderingContext2D | null {
  const [pixelsWide, pixelsHigh] = [
    Math.round(width * devicePixelRatio),
    Math.round(height * devicePixelRatio),
  ];
  if (canvas.width !== pixelsWide || canvas.height !== pixelsHigh)
    Object.assign(canvas, { width: pixelsWide, height: pixelsHigh });
  const context = canvas.getContext('2d');
  context?.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  context?.clearRect(0, 0, width, height);
  return context;
}

const MIN_BOX_PX = 2;
const MIN_EDGE_PX = 3;

/** Draws a layout as plain boxes. Boxes that fall on the same pixels are drawn once, so the screen bounds the work. */
export function paintLayout(
  context: CanvasRenderingContext2D,
  { boxes }: Layout,
  heat: readonly number[],
  visible: Rect,
  { x, y, scaleX, scaleY }: Projection,
  palette: Palette,
): void {
  const drawnUpTo: number[] = [];
  const hot: [number, Rect][] = [];
  const fill = ({ left, top, right, bottom }: Rect): void =>
    context.fillRect(
      x + left * scaleX,
      y + top * scaleY,
      Math.max(MIN_BOX_PX, (right - left) * scaleX),
      Math.max(MIN_BOX_PX, (bottom - top) * scaleY),
    );

  context.fillStyle = palette.box;
  for (const box of boxes) {
    const [first, last] = [box.children[0], box.children.at(-1)];
    const busY = first ? first.top - GAP_Y / 2 : box.bottom;
    if (
      first &&
      last &&
      (last.left - first.left) * scaleX >= MIN_EDGE_PX &&
      last.right >= visible.left &&
      first.left <= visible.right
    ) {
      const [from, to] = [Math.max(centerX(first), visible.left), Math.min(centerX(last), visible.right)];
      context.fillRect(x + from * scaleX, y + busY * scaleY, (to - from) * scaleX, 1);
    }
    if (!intersects(box, visible)) continue;
    const level = heat[box.node.id] ?? 0;
    const isCovered = box.left * scaleX < (drawnUpTo[box.node.depth] ?? -Infinity);
    if (level > (isCovered ? 0.9 : 0.03)) hot.push([level, box]);
    if (isCovered) continue;
    drawnUpTo[box.node.depth] = box.left * scaleX + MIN_BOX_PX;
    fill(box);
    if (GAP_Y * scaleY >= MIN_EDGE_PX) {
      const [from, to] = [box.top - (box.parent ? GAP_Y / 2 : 0), busY];
      context.fillRect(x + centerX(box) * scaleX, y + from * scaleY, 1, (to - from) * scaleY);
    }
  }
  context.fillStyle = palette.heat;
  for (const [level, box] of hot) {
    context.globalAlpha = level;
    fill(box);
  }
  context.globalAlpha = 1;
}
