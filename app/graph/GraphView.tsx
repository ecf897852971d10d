import { Maximize, ZoomIn, ZoomOut } from 'lucide-react';
import {
  useCallback,
  useEffectEvent,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
  type KeyboardEvent,
} from 'react';
import type { ViewProps } from '../result/view-props.ts';
import { selectNode, usePlans } from '../state/plans.ts';
import { IconButton } from '../ui/IconButton.tsx';
import { useCollapsed } from '../ui/use-collapsed.ts';
import { Camera } from './camera.ts';
import { Card } from './Card.tsx';
import { Edges } from './Edges.tsx';
import { FarView } from './FarView.tsx';
import './graph.css';
import { layOut, type Box } from './layout.ts';
import { boxAfterKey } from './navigation.ts';
import { useScene } from './use-scene.ts';

const ZOOM_STEP = 1.3;
const NO_HEAT: readonly number[] = [];

export function GraphView({ analysis, metric }: ViewProps) {
  const selectedId = usePlans((state) => state.selectedId);
  const [collapsed, toggleCollapsed] = useCollapsed(analysis.plan);
  const layout = useMemo(() => layOut(analysis.plan, collapsed), [analysis, collapsed]);
  const selected = layout.byNodeId.get(selectedId) ?? layout.boxes[0]!;

  const viewport = useRef<HTMLDivElement>(null);
  const world = useRef<HTMLDivElement>(null);
  const [camera, setCamera] = useState<Camera>();
  const frame = useEffectEvent((created: Camera) => created.frame(layout.bounds, selected));
  useLayoutEffect(() => {
    const created = new Camera(viewport.current!);
    frame(created);
    created.subscribe(() => {
      const { x, y, k } = created.transform;
      world.current?.style.setProperty('transform', `translate(${x}px, ${y}px) scale(${k})`);
    });
    setCamera(created);
    return () => created.dispose();
  }, []);

  // The selected card keeps its place on screen when the layout changes around it, and is brought there otherwise.
  const lastSelected = useRef(selected);
  useLayoutEffect(() => {
    const last = lastSelected.current;
    lastSelected.current = selected;
    camera?.limitTo(layout.bounds);
    if (last.node === selected.node) camera?.panBy(last.left - selected.left, last.top - selected.top);
    camera?.reveal(selected);
    if (world.current?.contains(document.activeElement)) {
      world.current
        .querySelector<HTMLElement>(`[data-node="${selected.node.id}"]`)
        ?.focus({ preventScroll: true });
    }
  }, [camera, layout, selected]);

  const toggle = useCallback((box: Box) => toggleCollapsed(box.node), [toggleCollapsed]);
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
    const next = boxAfterKey(layout, selected, event.key);
    const command = next ? () => selectNode(next.node.id) : commands[event.key];
    if (!command) return;
    event.preventDefault();
    command();
  };

  const scene = useScene(layout, camera);
  // The selected card is always there, to hold the focus.
  const cards = [...scene.cards.filter((box) => box.node !== selected.node), selected].toSorted(
    (a, b) => a.node.id - b.node.id,
  );
  return (
    <div className="fill graph">
      <div ref={viewport} className="viewport">
        {camera && scene.isFar && <FarView layout={layout} camera={camera} heat={metric?.heat ?? NO_HEAT} />}
        <div ref={world} className="world" role="tree" aria-label="Plan graph" onKeyDown={onKeyDown}>
          <Edges boxes={scene.edges} analysis={analysis} />
          {cards.map((box) => (
            <Card
              key={box.node.id}
              box={box}
              analysis={analysis}
              metric={metric}
              isSelected={box === selected}
              onToggle={toggle}
            />
          ))}
        </div>
      </div>
      <div className="graph-controls">
        <IconButton icon={ZoomIn} label="Zoom in" onClick={commands['+']} />
        <IconButton icon={ZoomOut} label="Zoom out" onClick={commands['-']} />
        <IconButton icon={Maximize} label="Fit to screen" onClick={commands['0']} />
      </div>
    </div>
  );
}
