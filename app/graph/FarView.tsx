import { useLayoutEffect, useRef, type MouseEvent } from 'react';
import { selectNode } from '../state/plans.ts';
import { useTheme } from '../state/theme.ts';
import type { Camera } from './camera.ts';
import { centerX, type Box, type Layout } from './layout.ts';
import { clearedContext, paintLayout, paletteOf } from './paint.ts';

interface Props {
  readonly layout: Layout;
  readonly camera: Camera;
  readonly heat: readonly number[];
}

/** A large plan from afar. A click goes to the nearest node. */
export function FarView({ layout, camera, heat }: Props) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const theme = useTheme();
  useLayoutEffect(() => {
    const palette = paletteOf(theme);
    return camera.subscribe(() => {
      const context = canvas.current && clearedContext(canvas.current, camera.width, camera.height);
      const { x, y, k } = camera.transform;
      if (context)
        paintLayout(context, layout, heat, camera.visible, { x, y, scaleX: k, scaleY: k }, palette);
    });
  }, [layout, camera, heat, theme]);

  const goToNearest = ({ nativeEvent }: MouseEvent): void => {
    const [x, y] = camera.transform.invert([nativeEvent.offsetX, nativeEvent.offsetY]);
    const distance = (box: Box): number => Math.hypot(centerX(box) - x, (box.top + box.bottom) / 2 - y);
    const nearest = layout.boxes.reduce((best, box) => (distance(box) < distance(best) ? box : best));
    camera.frame(layout.bounds, nearest);
    selectNode(nearest.node.id);
  };
  return <canvas ref={canvas} className="far-view" aria-hidden onClick={goToNearest} />;
}
