import { ArrowDown, ArrowUp } from 'lucide-react';
import { memo } from 'react';
import type { Analysis } from '../../engine/analysis/analysis.ts';
import { cellText } from '../../engine/analysis/columns.ts';
import type { Metric } from '../../engine/analysis/metrics.ts';
import { compactRows, formatCompact, formatFactor, formatShare } from '../../engine/analysis/quantities.ts';
import { estimateError, NOTABLE_ERROR } from '../../engine/analysis/rows.ts';
import { keyCondition, operationName, targetName, targetPhrase } from '../../engine/plan/naming.ts';
import { loopsOf, wasNeverExecuted, type PlanNode } from '../../engine/plan/plan.ts';
import { getText } from '../../engine/plan/value.ts';
import { Bar } from '../ui/Bar.tsx';
import { NodeIcon } from '../ui/NodeIcon.tsx';
import { CardFrame, type CardProps } from './CardFrame.tsx';

export interface Figures {
  readonly analysis: Analysis;
  readonly metric: Metric | undefined;
}

function Rows({ node, analysis }: { readonly node: PlanNode; readonly analysis: Analysis }) {
  const rows = analysis.rows[node.id]!;
  const { actual, estimated, estimateRatio = 1 } = rows;
  const error = estimateError(rows) ?? 1;
  if (actual === undefined)
    return estimated !== undefined && <span className="muted">est. {compactRows(estimated)}</span>;
  return (
    <span className="clip">
      {cellText('rows', node, analysis)} {actual === 1 ? 'row' : 'rows'}{' '}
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
export function leadingFigure(node: PlanNode, { analysis, metric }: Figures): string {
  if (metric?.name === 'buffers') return `${cellText('buffers', node, analysis)} buf`;
  if (analysis.timing && metric?.name !== 'cost') return cellText('time', node, analysis);
  return analysis.costs[node.id] ? `cost ${cellText('cost', node, analysis)}` : '';
}

export const Card = memo(function Card({ analysis, metric, ...frame }: CardProps & Figures) {
  const { node } = frame.box;
  const heat = metric?.heat[node.id] ?? 0;
  const share = metric?.shares?.[node.id];
  const subplanName = getText(node.properties, 'Subplan Name');
  const target = targetPhrase(node);
  const relation = targetName(node.properties);
  const condition = keyCondition(node);
  const loops = loopsOf(node) ?? 1;
  const isUnused = wasNeverExecuted(node);
  return (
    <CardFrame {...frame} heat={heat}>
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
        {isUnused ? (
          <i className="muted">never executed</i>
        ) : (
          <b>{leadingFigure(node, { analysis, metric })}</b>
        )}
        {!isUnused && <Rows node={node} analysis={analysis} />}
      </div>
      {metric && !isUnused && <Bar fraction={share ?? heat} />}
    </CardFrame>
  );
});
