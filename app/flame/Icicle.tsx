import { useEffect, useId, useMemo, type CSSProperties, type KeyboardEvent } from 'react';
import type { Analysis } from '../../engine/analysis/analysis.ts';
import type { Metric } from '../../engine/analysis/metrics.ts';
import { formatCount } from '../../engine/analysis/quantities.ts';
import { overSubtrees } from '../../engine/analysis/subtrees.ts';
import { nodeTitle } from '../../engine/plan/naming.ts';
import type { PlanNode } from '../../engine/plan/plan.ts';
import { useMatches } from '../search/use-matches.ts';
import { selectNode, usePlans } from '../state/plans.ts';
import { afterArrowKey } from '../ui/tree-keys.ts';
import { icicleCells } from './icicle-cells.ts';

const ROW_PX = 38;
/** About three pixels. */
const MIN_WIDTH = 0.004;
const LABELLED_WIDTH = 0.04;

interface Props {
  readonly analysis: Analysis;
  /** One gives the widths, the other the colours. */
  readonly sizedBy: Metric;
  readonly metric: Metric;
  readonly focus: PlanNode;
  onFocus(node: PlanNode): void;
}

export function Icicle({ analysis: { plan }, sizedBy, metric, focus, onFocus }: Props) {
  const id = useId();
  const selected = plan.nodes[usePlans((state) => state.selectedId)] ?? plan.root;
  const matches = useMatches(plan);
  const weights = useMemo(() => overSubtrees(plan, sizedBy.values), [plan, sizedBy]);
  const cells = useMemo(() => icicleCells(focus, weights, MIN_WIDTH, selected), [focus, weights, selected]);
  const depth = cells.reduce((deepest, { node }) => Math.max(deepest, node.depth), 0);

  useEffect(() => {
    document.getElementById(`${id}-${selected.id}`)?.scrollIntoView({ block: 'nearest' });
  }, [id, selected]);

  const onKeyDown = (event: KeyboardEvent): void => {
    const next = afterArrowKey(plan.nodes, selected, event.key, (node) => node);
    if (next) selectNode(next.id);
    else if (event.key === 'Enter') onFocus(selected === focus ? plan.root : selected);
    else if (event.key === 'Escape') onFocus(plan.root);
    else return;
    event.preventDefault();
  };

  return (
    <div
      className="fill scroll icicle"
      role="tree"
      aria-label="Icicle chart"
      aria-activedescendant={`${id}-${selected.id}`}
      tabIndex={0}
      onKeyDown={onKeyDown}
    >
      <div style={{ height: (depth + 1) * ROW_PX }}>
        {cells.map(({ node, left, width, mergedCount = 1 }) => {
          const isMerged = mergedCount > 1;
          const title = isMerged ? `${formatCount(mergedCount)} narrow nodes` : nodeTitle(node);
          const own = metric.values[node.id];
          const figures = isMerged
            ? sizedBy.format(width * weights[focus.id]!)
            : `${sizedBy.format(weights[node.id]!)}${own === undefined ? '' : ` · ${metric === sizedBy ? 'own' : 'off by'} ${metric.format(own)}`}`;
          const style = {
            left: `${left * 100}%`,
            width: `${width * 100}%`,
            top: node.depth * ROW_PX,
            '--level': isMerged ? 0 : metric.heat[node.id],
          };
          return (
            <div
              key={node.id}
              id={`${id}-${node.id}`}
              role="treeitem"
              className="icicle-cell"
              style={style as CSSProperties}
              title={`${title}\n${figures}`}
              aria-level={node.depth + 1}
              aria-selected={node === selected}
              data-merged={isMerged || undefined}
              data-above={node.depth < focus.depth || undefined}
              data-subplan={node.role !== 'input' || undefined}
              data-lit={matches.has(node) || undefined}
              onClick={() => selectNode(node.id)}
              onDoubleClick={() => onFocus(node)}
            >
              {width >= LABELLED_WIDTH && (
                <>
                  <b className="clip">{title}</b>
                  <span className="clip">{figures}</span>
                </>
              )}
            </div>
          );
        })}
      </div>
    </div>
  );
}
