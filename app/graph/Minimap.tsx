import { useEffect, useRef, type PointerEvent } from 'react';
import { useTheme } from '../state/theme.ts';
import type { Camera } from './camera.ts';
import type { Layout } from './layout.ts';
import { clearedContext, paintLayout, paletteOf } from './paint.ts';

const WIDTH_PX = 168;
const HEIGHT_PX = 96;
const MIN_FRAME_PX = 4;

interface Props {
  readonly layout: Layout;
  readonly camera: Camera;
  readonly heat: readonly number[];
}

/** The whole plan with a frame around what is on screen. It shows only while some of the plan is not. */
export function Minimap({ layout, camera, heat }: Props) {
  const map = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const frame = useRef<HTMLDivElement>(null);
  const theme = useTheme();
  const { bounds } = layout;
  // Each direction has its own scale, because a large plan can be a thousand times wider than high.
  const scaleX = WIDTH_PX / (bounds.right - bounds.left);
  const scaleY = HEIGHT_PX / (bounds.bottom - bounds.top);

  useEffect(() => {
    const context = canvas.current && clearedContext(canvas.current, WIDTH_PX, HEIGHT_PX);
    if (context)
      paintLayout(
        context,
        layout,
        heat,
        layout.bounds,
        { x: -layout.bounds.left * scaleX, y: 0, scaleX, scaleY },
        paletteOf(theme),
      );
  }, [layout, heat, theme, scaleX, scaleY]);

  useEffect(
    () =>
      camera.subscribe(() => {
        const { visible } = camera;
        const [left, right] = [visible.left, visible.right].map((x) =>
          Math.max(0, Math.min(WIDTH_PX, (x - bounds.left) * scaleX)),
        ) as [number, number];
        const [top, bottom] = [visible.top, visible.bottom].map((y) =>
          Math.max(0, Math.min(HEIGHT_PX, y * scaleY)),
        ) as [number, number];
        const [width, height] = [Math.max(MIN_FRAME_PX, right - left), Math.max(MIN_FRAME_PX, bottom - top)];
        map.current?.toggleAttribute('hidden', width >= WIDTH_PX - 0.5 && height >= HEIGHT_PX - 0.5);
        Object.assign(frame.current?.style ?? {}, {
          translate: `${left}px ${top}px`,
          width: `${width}px`,
          height: `${height}px`,
        });
      }),
    [camera, bounds, scaleX, scaleY],
  );

  const follow = ({ buttons, pointerId, currentTarget, nativeEvent }: PointerEvent): void => {
    if (buttons !== 1) return;
    currentTarget.setPointerCapture(pointerId);
    camera.centerOn(bounds.left + nativeEvent.offsetX / scaleX, nativeEvent.offsetY / scaleY);
  };
  return (
    <div ref={map} className="plan-map" aria-hidden>
      <canvas
        ref={canvas}
        style={{ width: WIDTH_PX, height: HEIGHT_PX }}
        onPointerDown={follow}
        onPointerMove={follow}
      />
      <div ref={frame} />
    </div>
  );
}
