import { useVirtualizer } from '@tanstack/react-virtual';
import { useRef, useState } from 'react';
import type { Analysis } from '../../engine/analysis/analysis.ts';
import {
  figuresOf,
  type Comparison,
  type Figures,
  type Line,
  type Pair,
} from '../../engine/compare/compare.ts';
import { sharedFigures, STATUS_MARKS } from '../../engine/compare/report.ts';
import { deltaText, FIGURE_LABELS, FORMATS } from '../../engine/compare/wording.ts';
import { nodeTitle, operationName, targetPhrase } from '../../engine/plan/naming.ts';
import type { PlanNode } from '../../engine/plan/plan.ts';
import { currentPlan, selectNode } from '../state/plans.ts';
import './compare.css';

const ROW_PX = 28;
const INDENT_PX = 12;
const MAX_INDENTATION_PX = 120;

interface HalfProps {
  readonly line: Line;
  readonly side: 'before' | 'after';
  readonly analysis: Analysis;
  readonly figure: keyof Figures | undefined;
  readonly indentPx: number;
}

function Half({ line: { pair, shows }, side, analysis, figure, indentPx }: HalfProps) {
  const node: PlanNode | undefined = shows === side || shows === 'both' ? pair[side] : undefined;
  if (!node) return <div role="cell" className="compare-half" data-status="absent" />;
  const isMoved = shows !== 'both' && pair.before && pair.after;
  const value = figure && figuresOf(analysis, node)[figure];
  const word = [isMoved && 'moved', pair.status !== 'same' && pair.status].filter(Boolean).join(' and ');
  return (
    <div
      role="cell"
      className="compare-half"
      data-status={pair.status}
      title={word ? `${nodeTitle(node)}: ${word}` : nodeTitle(node)}
    >
      <span className="compare-mark" aria-hidden>
        {isMoved ? '↕' : STATUS_MARKS[pair.status]}
      </span>
      <span className="clip spacer" style={{ paddingLeft: node.depth * indentPx }}>
        <b>{operationName(node)}</b> <span className="muted">{targetPhrase(node)}</span>
      </span>
      <span className="visually-hidden">{word}</span>
      {figure && value !== undefined && FORMATS[figure](value)}
    </div>
  );
}

/** Two plans as trees, with the nodes that do the same job on one line where their order allows. */
export function SideBySide({ comparison }: { readonly comparison: Comparison }) {
  const { lines, before, after } = comparison;
  const scroller = useRef<HTMLDivElement>(null);
  const list = useVirtualizer({
    count: lines.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_PX,
    overscan: 20,
    scrollMargin: ROW_PX,
  });
  const [lit, setLit] = useState<Pair>();
  const names = sharedFigures(comparison);
  const figure = names.find((name) => name === 'ms' || name === 'cost');
  const depth = [before, after].reduce(
    (most, { plan }) => plan.nodes.reduce((deepest, node) => Math.max(deepest, node.depth), most),
    1,
  );
  const half = { figure, indentPx: Math.min(INDENT_PX, MAX_INDENTATION_PX / depth) };
  const style = {
    gridTemplateColumns: `repeat(2, minmax(240px, 1fr)) ${'84px '.repeat(names.length)}`,
    minWidth: 480 + 84 * names.length,
  };
  const select = (pair: Pair): void => {
    const own = [pair.after, pair.before].find((node) => node && currentPlan()?.plan.nodes[node.id] === node);
    if (own) selectNode(own.id);
  };
  const items = list.getVirtualItems();
  return (
    <div
      ref={scroller}
      className="fill scroll side-by-side"
      role="table"
      aria-label="Both plans"
      aria-rowcount={lines.length + 1}
      tabIndex={0}
    >
      <div role="row" className="grid-row grid-head" style={style}>
        {['Before', 'After'].map((name) => (
          <div key={name} role="columnheader" className="compare-half">
            <span className="spacer">{name}</span>
            {figure && (figure === 'ms' ? 'Self time' : 'Own cost')}
          </div>
        ))}
        {names.map((name) => (
          <div key={name} role="columnheader">
            Δ {FIGURE_LABELS[name]}
          </div>
        ))}
      </div>
      <div
        role="rowgroup"
        style={{ height: list.getTotalSize(), paddingTop: (items[0]?.index ?? 0) * ROW_PX }}
      >
        {items.map(({ index }) => {
          const line = lines[index]!;
          const { pair, shows } = line;
          return (
            <div
              key={index}
              role="row"
              className="grid-row"
              style={style}
              aria-rowindex={index + 2}
              data-partner={pair === lit || undefined}
              onPointerEnter={() => setLit(pair)}
              onClick={() => select(pair)}
            >
              <Half {...half} line={line} side="before" analysis={before} />
              <Half {...half} line={line} side="after" analysis={after} />
              {names.map((name) => (
                <div
                  key={name}
                  role="cell"
                  data-verdict={
                    name === 'rows' ? undefined : (pair.delta[name] ?? 0) < 0 ? 'better' : 'worse'
                  }
                >
                  {!(shows === 'before' && pair.after) && deltaText(name, pair.delta[name])}
                </div>
              ))}
            </div>
          );
        })}
      </div>
    </div>
  );
}
