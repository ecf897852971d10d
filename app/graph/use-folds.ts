import { useCallback, useMemo, useState } from 'react';
import type { Analysis } from '../../engine/analysis/analysis.ts';
import { foldsOf, type Fold } from '../../engine/analysis/folds.ts';
import type { Metric } from '../../engine/analysis/metrics.ts';
import type { PlanNode } from '../../engine/plan/plan.ts';
import { selectNode, usePlans } from '../state/plans.ts';

interface Folding {
  readonly folds: readonly Fold[];
  /** Undefined while nothing was unfolded. */
  readonly foldAgain: (() => void) | undefined;
  selectFold(fold: Fold): void;
  unfold(fold: Fold): void;
}

const NONE: ReadonlySet<PlanNode> = new Set();

/** A fold is selected through its first member. A member that is selected in any other way gets its own card. */
export function useFolds(analysis: Analysis, metric: Metric | undefined): Folding {
  const selectedId = usePlans((state) => state.selectedId);
  const all = useMemo(() => foldsOf(analysis, metric), [analysis, metric]);
  const members = useMemo(() => new Set(all.flat()), [all]);
  const [unfolded, setUnfolded] = useState(NONE);
  const [standIn, setStandIn] = useState<PlanNode>();

  let taken: PlanNode | undefined;
  for (let node = analysis.plan.nodes[selectedId]; node; node = node.parent) {
    if (members.has(node) && !unfolded.has(node) && standIn?.id !== selectedId) taken = node;
  }
  // It stays out until another takes its place, so that moving on does not shift the graph.
  const [lastTaken, setLastTaken] = useState(taken);
  if (taken && taken !== lastTaken) setLastTaken(taken);
  const outside = taken ?? lastTaken;

  const folds = useMemo(
    () =>
      all
        .map((fold) => fold.filter((node) => node !== outside && !unfolded.has(node)))
        .filter((fold) => fold.length > 1),
    [all, outside, unfolded],
  );
  const selectFold = useCallback((fold: Fold) => {
    setStandIn(fold[0]);
    selectNode(fold[0]!.id);
  }, []);
  const unfold = useCallback((fold: Fold) => setUnfolded((before) => new Set([...before, ...fold])), []);
  const foldAgain = (): void => {
    setUnfolded(NONE);
    setStandIn(undefined);
  };
  return { folds, selectFold, unfold, foldAgain: unfolded.size > 0 ? foldAgain : undefined };
}
