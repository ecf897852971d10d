import { memo } from 'react';
import type { Analysis } from '../../engine/analysis/analysis.ts';
import { wasNeverExecuted } from '../../engine/plan/plan.ts';
import { centerX, GAP_Y, type Box } from './layout.ts';

/** Up to this many edges leave a card side by side; more share one trunk. */
const SEPARATE_EDGES = 4;
const PORT_SPACING = 26;
const CORNER_RADIUS = 10;

/** One pixel for a single row, and a step wider for each tenfold. */
function widthFor(rows: number): number {
  return Math.min(13, 1.25 + 1.7 * Math.log10(Math.max(1, rows)));
}

function elbow(box: Box, parent: Box): string {
  const count = parent.children.length;
  const fromX =
    centerX(parent) + (count <= SEPARATE_EDGES ? (box.position - (count - 1) / 2) * PORT_SPACING : 0);
  const toX = centerX(box);
  const y = box.top - GAP_Y / 2;
  const radius = Math.min(CORNER_RADIUS, Math.abs(toX - fromX) / 2);
  const turn = Math.sign(toX - fromX) * radius;
  return `M${fromX} ${parent.bottom}V${y - radius}q0 ${radius} ${turn} ${radius}H${toX - turn}q${turn} 0 ${turn} ${radius}V${box.top}`;
}

/** The edge that leads up from a box. */
export function edgeOf(box: Box, analysis: Analysis) {
  const { node, parent } = box;
  const { actual, estimated } = analysis.rows[node.id] ?? {};
  const kind = wasNeverExecuted(node) ? 'unused' : node.role === 'input' ? undefined : 'subplan';
  return parent && { kind, path: elbow(box, parent), width: widthFor(actual ?? estimated ?? 1) };
}

interface Props {
  readonly boxes: readonly Box[];
  readonly analysis: Analysis;
}

export const Edges = memo(function Edges({ boxes, analysis }: Props) {
  return (
    <svg className="edges" aria-hidden>
      {boxes.map((box) => {
        const edge = edgeOf(box, analysis);
        return (
          edge && <path key={box.node.id} className={edge.kind} d={edge.path} strokeWidth={edge.width} />
        );
      })}
    </svg>
  );
});
