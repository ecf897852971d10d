import { memo, useMemo } from 'react';
import { foldTotals, type Fold } from '../../engine/analysis/folds.ts';
import { compactRows, formatCompact, formatCount, formatShare } from '../../engine/analysis/quantities.ts';
import { operationName } from '../../engine/plan/naming.ts';
import { wasNeverExecuted, type PlanNode } from '../../engine/plan/plan.ts';
import { getText } from '../../engine/plan/value.ts';
import { Bar } from '../ui/Bar.tsx';
import { NodeIcon } from '../ui/NodeIcon.tsx';
import type { Figures } from './Card.tsx';
import { CardFrame, type CardProps } from './CardFrame.tsx';

function tableBelow(node: PlanNode | undefined): string | undefined {
  return node && (getText(node.properties, 'Relation Name') ?? tableBelow(node.children[0]));
}

const LEADS = { time: '', cost: 'cost ', buffers: 'buf ', rows: '', estimate: 'worst ' };

export const FoldCard = memo(function FoldCard({
  analysis,
  metric,
  fold,
  ...frame
}: CardProps & Figures & { readonly fold: Fold }) {
  const { node } = frame.box;
  const { nodeCount, value, share, actualRows, estimatedRows } = useMemo(
    () => foldTotals(fold, analysis, metric),
    [fold, analysis, metric],
  );
  const [first, last] = [tableBelow(node), tableBelow(fold.at(-1))];
  const members = first && last ? `${first} … ${last}` : `${formatCount(nodeCount)} nodes`;
  const isUnused = wasNeverExecuted(node);
  // Members that ran side by side can add up to more than the statement took.
  const shownShare = share === undefined || share > 1.005 || isUnused ? undefined : share;
  return (
    <CardFrame {...frame} heat={Math.min(1, share ?? 0)}>
      <div className="card-title">
        <NodeIcon type={node.type} />
        <b className="clip">
          {formatCount(fold.length)} × {operationName(node)}
        </b>
        {shownShare !== undefined && <span className="card-share">{formatShare(shownShare)}</span>}
      </div>
      <div className="clip" title={members}>
        {members}
      </div>
      <div className="card-figures" title="All of them together, with the nodes below them">
        {isUnused ? (
          <i>never executed</i>
        ) : (
          <b>{metric && metric.name !== 'rows' && LEADS[metric.name] + metric.format(value)}</b>
        )}
        {!isUnused && (
          <span className="clip">
            {actualRows !== undefined && `${compactRows(actualRows)} `}
            {estimatedRows !== undefined && (
              <span className="muted">est. {formatCompact(estimatedRows)}</span>
            )}
          </span>
        )}
      </div>
      {share !== undefined && !isUnused && <Bar fraction={share} />}
    </CardFrame>
  );
});
