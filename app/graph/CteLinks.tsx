import type { Analysis } from '../../engine/analysis/analysis.ts';
import { centerX, GAP_Y, type Box, type Layout } from './layout.ts';

/** Beyond this many, only the links of the selected node are drawn. */
const MAX_LINKS = 12;
const PORT_OFFSET = 80;

/** From a scan to its CTE through the gaps between the levels, beside the edges that leave there. */
function curve(scan: Box, cte: Box): string {
  const offset = centerX(scan) >= centerX(cte) ? PORT_OFFSET : -PORT_OFFSET;
  const port = (box: Box, other: Box, x: number): [string, string] =>
    box.top > other.top
      ? [`${x} ${box.top}`, `${x} ${box.top - GAP_Y}`]
      : [`${x} ${box.bottom}`, `${x} ${box.bottom + GAP_Y}`];
  const [from, fromControl] = port(scan, cte, centerX(scan) - offset);
  const [to, toControl] = port(cte, scan, centerX(cte) + offset);
  return `M${from}C${fromControl} ${toControl} ${to}`;
}

interface Props {
  readonly layout: Layout;
  readonly analysis: Analysis;
  readonly selected: Box;
}

export function CteLinks({ layout: { byNodeId }, analysis, selected }: Props) {
  const links = [...analysis.structure.users].flatMap(([cte, scans]) => {
    const to = cte.role === 'cte' ? byNodeId.get(cte.id) : undefined;
    return scans.flatMap((scan) => {
      const from = byNodeId.get(scan.id);
      // A scan that is its CTE's parent is joined to it already.
      return to && from && to.parent !== from
        ? { from, to, isSelected: from === selected || to === selected }
        : [];
    });
  });
  const drawn =
    links.length > MAX_LINKS ? links.filter(({ isSelected }) => isSelected).slice(0, 10 * MAX_LINKS) : links;
  return (
    <svg className="edges cte-links" aria-hidden>
      {drawn.map(({ from, to, isSelected }) => (
        <path key={from.node.id} d={curve(from, to)} data-selected={isSelected || undefined} />
      ))}
    </svg>
  );
}
