import { ArrowDown, ArrowUp, Minus } from 'lucide-react';
import { memo, type CSSProperties } from 'react';
import type { Analysis } from '../../engine/analysis/analysis.ts';
import type { Metric } from '../../engine/analysis/metrics.ts';
import { formatCompact, formatCost, formatFactor, formatShare } from '../../engine/analysis/quantities.ts';
import { estimateError, NOTABLE_ERROR, type NodeRows } from '../../engine/analysis/rows.ts';
import { keyCondition, operationName, targetName, targetPhrase } from '../../engine/plan/naming.ts';
import { loopsOf, roleOf, wasNeverExecuted, type PlanNode } from '../../engine/plan/plan.ts';
import { getText } from '../../engine/plan/value.ts';
import { selectNode } from '../state/plans.ts';
import { Bar } from '../ui/Bar.tsx';
import { selfTimeText } from '../ui/figures.ts';
import { NodeIcon } from '../ui/NodeIcon.tsx';
import type { Box } from './layout.ts';

function Rows({ rows }: { readonly rows: NodeRows }) {
  const { actual, estimated, estimateRatio = 1 } = rows;
  const error = estimateError(rows) ?? 1;
  if (actual === undefined)
    return estimated !== undefined && <span className="muted">est. {formatCompact(estimated)} rows</span>;
  return (
    <span className="clip">
      {formatCompact(actual)} {actual === 1 ? 'row' : 'rows'}{' '}
      {error >= NOTABLE_ERROR ? (
        <span className="misestimate" title={`The planner expected ${formatCompact(estimated ?? 0)}`}>
          {estimateRatio > 1 ? <ArrowUp /> : <ArrowDown />}
          {formatFactor(error)} est.
        </span>
      ) : (
        estimated !== undefined && <span className="muted">est. {formatCompact(estimated)}</span>
      )}
    </span>
  );
}

/** The figure that leads a card's last row: its own time, unless another amount colours the graph. */
function leadingFigure({ id }: PlanNode, analysis: Analysis, metric: Metric | undefined): string {
  const value = metric?.values[id];
  if (metric?.name === 'buffers' && value !== undefined) return `${metric.format(value)} buf`;
  const time = analysis.timing?.nodes[id];
  if (time && metric?.name !== 'cost') return selfTimeText(time);
  const cost = analysis.costs[id];
  return cost ? `cost ${formatCost(cost.self)}` : '';
}

interface Props {
  readonly box: Box;
  readonly analysis: Analysis;
  readonly metric: Metric | undefined;
  readonly isSelected: boolean;
  onToggle(box: Box): void;
}

export const Card = memo(function Card({ box, analysis, metric, isSelected, onToggle }: Props) {
  const { node, left, top, right, bottom, hiddenCount } = box;
  const heat = metric?.heat[node.id] ?? 0;
  const share = metric?.shares?.[node.id];
  const subplanName = getText(node.properties, 'Subplan Name');
  const target = targetPhrase(node);
  const relation = targetName(node.properties);
  const condition = keyCondition(node);
  const loops = loopsOf(node) ?? 1;
  const isUnused = wasNeverExecuted(node);
  return (
    <div
      role="treeitem"
      className="card"
      style={{ left, top, width: right - left, height: bottom - top, '--level': heat } as CSSProperties}
      data-node={node.id}
      data-role={roleOf(node)}
      data-unused={isUnused || undefined}
      tabIndex={isSelected ? 0 : -1}
      aria-selected={isSelected}
      aria-level={node.depth + 1}
      aria-posinset={box.position + 1}
      aria-setsize={box.parent?.children.length ?? 1}
      aria-expanded={node.children.length > 0 ? hiddenCount === 0 : undefined}
      onFocus={() => selectNode(node.id)}
      onClick={({ currentTarget }) => currentTarget.focus({ preventScroll: true })}
    >
      {subplanName !== undefined && <div className="card-role clip">{subplanName}</div>}
      <div className="card-title">
        <NodeIcon type={node.type} />
        <b className="clip" title={operationName(node)}>
          {operationName(node)}
        </b>
        {loops > 1 && (
          <span className="muted" title="Loops">
            ×{formatCompact(loops)}
          </span>
        )}
        {share !== undefined && !isUnused && <span className="card-share">{formatShare(share)}</span>}
      </div>
      {target && (
        <div className="clip" title={target}>
          {relation} <span className={relation && 'muted'}>{getText(node.properties, 'Index Name')}</span>
        </div>
      )}
      {condition && (
        <code className="clip muted" title={`${condition.name}: ${condition.text}`}>
          {condition.text.slice(0, 80)}
        </code>
      )}
      <div className="card-figures">
        {isUnused ? <i className="muted">never executed</i> : <b>{leadingFigure(node, analysis, metric)}</b>}
        {!isUnused && <Rows rows={analysis.rows[node.id]!} />}
      </div>
      {metric && !isUnused && <Bar fraction={share ?? heat} />}
      {node.children.length > 0 && (
        <button
          type="button"
          className="card-toggle"
          tabIndex={-1}
          aria-label={hiddenCount > 0 ? `Expand ${hiddenCount} nodes` : 'Collapse'}
          onClick={() => onToggle(box)}
        >
          {hiddenCount > 0 ? `+${formatCompact(hiddenCount)}` : <Minus />}
        </button>
      )}
    </div>
  );
});
