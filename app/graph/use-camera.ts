import { useEffectEvent, useLayoutEffect, useRef, useState, type RefObject } from 'react';
import { Camera } from './camera.ts';
import type { Box, Layout } from './layout.ts';

/** A camera on `viewport` that moves `world` and keeps the selected card in sight. */
export function useCamera(
  viewport: RefObject<HTMLElement | null>,
  world: RefObject<HTMLElement | null>,
  layout: Layout,
  selected: Box,
): Camera | undefined {
  const [camera, setCamera] = useState<Camera>();
  const frame = useEffectEvent((created: Camera) => created.frame(layout.bounds, selected));
  useLayoutEffect(() => {
    const created = new Camera(viewport.current!);
    frame(created);
    created.subscribe(() => {
      const { x, y, k } = created.transform;
      world.current?.style.setProperty('transform', `translate(${x}px, ${y}px) scale(${k})`);
    });
    // oxlint-disable-next-line react/set-state-in-effect -- a camera needs the element's size.
    setCamera(created);
    return () => created.dispose();
  }, [viewport, world]);

  const lastSelected = useRef(selected);
  useLayoutEffect(() => {
    const last = lastSelected.current;
    lastSelected.current = selected;
    camera?.limitTo(layout.bounds);
    // The selected card keeps its place on screen when the layout changes around it.
    if (last.node === selected.node) camera?.panBy(last.left - selected.left, last.top - selected.top);
    camera?.reveal(selected);
  }, [camera, layout, selected]);
  return camera;
}
