import { useLayoutEffect, useState } from 'react';
import type { Camera } from './camera.ts';
import { intersects, type Box, type Layout, type Rect } from './layout.ts';

/** A plan up to this size is all in the document, where the browser's own search finds it. */
const ALWAYS_DRAWN = 80;
/** Below this zoom, cards of a larger plan give way to plain boxes on a canvas. */
const FAR_SCALE = 0.4;
const OVERSCAN_PX = 200;

export interface Scene {
  /** The cards to put into the document. */
  readonly cards: readonly Box[];
  /** The boxes whose edge to their parent is drawn. */
  readonly edges: readonly Box[];
  readonly isFar: boolean;
}

const NOTHING: Scene = { cards: [], edges: [], isFar: false };
const FAR: Scene = { ...NOTHING, isFar: true };

function contains(outer: Rect, inner: Rect): boolean {
  return (
    outer.left <= inner.left &&
    outer.right >= inner.right &&
    outer.top <= inner.top &&
    outer.bottom >= inner.bottom
  );
}

function sceneWithin({ boxes }: Layout, area: Rect): Scene {
  const edges = boxes.filter((box) => {
    const { parent } = box;
    if (!parent || parent.bottom > area.bottom || box.top < area.top) return false;
    // Siblings' edges share one horizontal run, which the outermost two draw for all that are off screen.
    if (box.position > 0 && box.position < parent.children.length - 1)
      return box.right >= area.left && box.left <= area.right;
    return Math.max(box.right, parent.right) >= area.left && Math.min(box.left, parent.left) <= area.right;
  });
  return { cards: boxes.filter((box) => intersects(box, area)), edges, isFar: false };
}

/** What to draw of a layout. It changes only when the camera leaves the area that was drawn last. */
export function useScene(layout: Layout, camera: Camera | undefined): Scene {
  const [scene, setScene] = useState(NOTHING);
  useLayoutEffect(() => {
    let drawn: Rect | undefined;
    return camera?.subscribe(() => {
      const { visible, transform } = camera;
      const isSmall = layout.boxes.length <= ALWAYS_DRAWN;
      if (!isSmall && transform.k < FAR_SCALE) {
        drawn = undefined;
        setScene(FAR);
      } else if (!drawn || !(isSmall || contains(drawn, visible))) {
        const margin = isSmall ? Infinity : OVERSCAN_PX / transform.k;
        drawn = {
          left: visible.left - margin,
          top: visible.top - margin,
          right: visible.right + margin,
          bottom: visible.bottom + margin,
        };
        setScene(sceneWithin(layout, drawn));
      }
    });
  }, [layout, camera]);
  return scene;
}
