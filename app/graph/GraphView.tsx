import { Maximize, ZoomIn, ZoomOut } from 'lucide-react';
import { useCallback, useLayoutEffect, useMemo, useRef, type KeyboardEvent } from 'react';
import { MetricBar } from '../result/MetricBar.tsx';
import type { ViewProps } from '../result/view-props.ts';
import { useMatches } from '../search/use-matches.ts';
import { selectNode, usePlans } from '../state/plans.ts';
import { IconButton } from '../ui/IconButton.tsx';
import { afterArrowKey } from '../ui/tree-keys.ts';
import { useCollapsed } from '../ui/use-collapsed.ts';
import { Card } from './Card.tsx';
import { CteLinks } from './CteLinks.tsx';
import { Edges } from './Edges.tsx';
import { FarView } from './FarView.tsx';
import { FoldCard } from './FoldCard.tsx';
import './graph.css';
import { layOut, type Box } from './layout.ts';
import { Minimap } from './Minimap.tsx';
import { useCamera } from './use-camera.ts';
import { useFolds } from './use-folds.ts';
import { useScene } from './use-scene.ts';

/** In a small plan, a map would hide more than it shows. */
const MOST_WITHOUT_MAP = 12;

const ZOOM_STEP = 1.3;
const PAN_STEP = 120;
const PANS: Readonly<Record<string, [number, number]>> = {
  ArrowLeft: [1, 0],
  ArrowRight: [-1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};
const NO_HEAT: readonly number[] = [];

export function GraphView({ analysis, metric }: ViewProps) {
  const { plan } = analysis;
  const selectedId = usePlans((state) => state.selectedId);
  const matches = useMatches(plan);
  const [collapsed, toggleCollapsed] = useCollapsed(plan);
  const { folds, selectFold, unfold, foldAgain } = useFolds(analysis, metric);
  const layout = useMemo(() => layOut(plan, collapsed, folds), [plan, collapsed, folds]);
  const selected = layout.byNodeId.get(selectedId) ?? layout.boxes[0]!;

  const viewport = useRef<HTMLDivElement>(null);
  const world = useRef<HTMLDivElement>(null);
  const camera = useCamera(viewport, world, layout, selected);
  const scene = useScene(layout, camera);

  // The focus follows the selection, also when the card that had it was replaced.
  const hasFocus = useRef(false);
  useLayoutEffect(() => {
    if (hasFocus.current)
      world.current
        ?.querySelector<HTMLElement>(`[data-node="${selected.node.id}"]`)
        ?.focus({ preventScroll: true });
  }, [selected]);

  const select = useCallback(
    ({ fold, node }: Box) => (fold ? selectFold(fold) : selectNode(node.id)),
    [selectFold],
  );
  const toggle = useCallback(
    ({ fold, node }: Box) => (fold ? unfold(fold) : toggleCollapsed(node)),
    [unfold, toggleCollapsed],
  );
  const commands: Readonly<Record<string, () => void>> = {
    Enter: () => toggle(selected),
    ' ': () => toggle(selected),
    '+': () => camera?.zoomBy(ZOOM_STEP),
    '=': () => camera?.zoomBy(ZOOM_STEP),
    '-': () => camera?.zoomBy(1 / ZOOM_STEP),
    '0': () => camera?.fit(layout.bounds),
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const pan = event.shiftKey ? PANS[event.key] : undefined;
    const next = afterArrowKey(layout.boxes, selected, event.key, (box) => box.node);
    if (pan && camera)
      camera.panBy((pan[0] * PAN_STEP) / camera.transform.k, (pan[1] * PAN_STEP) / camera.transform.k);
    else if (next) select(next);
    else if (commands[event.key]) commands[event.key]?.();
    else return;
    event.preventDefault();
  };

  // The selected card is always there, to hold the focus.
  const cards = [...scene.cards.filter((box) => box.node !== selected.node), selected].toSorted(
    (a, b) => a.node.id - b.node.id,
  );
  const heat = metric?.heat ?? NO_HEAT;
  return (
    <>
      <MetricBar analysis={analysis}>
        {foldAgain && (
          <button type="button" className="button" onClick={foldAgain}>
            Fold again
          </button>
        )}
        <span className="graph-controls">
          <IconButton icon={ZoomIn} label="Zoom in" onClick={commands['+']} />
          <IconButton icon={ZoomOut} label="Zoom out" onClick={commands['-']} />
          <IconButton icon={Maximize} label="Fit to screen" onClick={commands['0']} />
        </span>
      </MetricBar>
      <div className="fill">
        <div ref={viewport} className="viewport">
          {camera && scene.isFar && <FarView layout={layout} camera={camera} heat={heat} />}
          <div
            ref={world}
            className="world"
            role="tree"
            aria-label="Plan graph"
            onKeyDown={onKeyDown}
            onFocus={() => (hasFocus.current = true)}
            onBlur={({ target }) =>
              queueMicrotask(
                () =>
                  (hasFocus.current =
                    !target.isConnected || Boolean(world.current?.contains(document.activeElement))),
              )
            }
          >
            <Edges boxes={scene.edges} analysis={analysis} />
            <CteLinks layout={layout} analysis={analysis} selected={selected} />
            {cards.map((box) => {
              const { node, fold } = box;
              const isLit = matches.size > 0 && (fold ?? [node]).some((member) => matches.has(member));
              const props = {
                box,
                analysis,
                metric,
                isLit,
                isSelected: box === selected,
                onSelect: select,
                onToggle: toggle,
              };
              return fold ? (
                <FoldCard key={node.id} fold={fold} {...props} />
              ) : (
                <Card key={node.id} {...props} />
              );
            })}
          </div>
        </div>
        {camera && layout.boxes.length > MOST_WITHOUT_MAP && (
          <Minimap layout={layout} camera={camera} heat={heat} />
        )}
      </div>
    </>
  );
}
