import { useState } from 'react';
import { nodeTitle } from '../../engine/plan/naming.ts';
import type { ViewProps } from '../result/view-props.ts';
import { selectNode, usePlans } from '../state/plans.ts';
import { Segments } from '../ui/Segments.tsx';
import { CostTerms } from './CostTerms.tsx';
import { Estimate } from './Estimate.tsx';
import { JoinSearches } from './JoinSearches.tsx';
import { TablePathLists } from './TablePathLists.tsx';
import { NeedsRun, planNodeIdOf, Traced } from './Traced.tsx';
import { WhyNot } from './WhyNot.tsx';

const PAGES = [
  { value: 'node', label: 'Selected node' },
  { value: 'tables', label: 'Paths by table' },
  { value: 'joins', label: 'Join search' },
] as const;
type Page = (typeof PAGES)[number]['value'];

export function PlannerView({ shown, analysis }: ViewProps) {
  const [page, setPage] = useState<Page>('node');
  const selectedId = usePlans((state) => state.selectedId);
  const { ask, internals } = shown;
  if (!ask) return <NeedsRun shown={shown} subject="the planner’s reasons" />;
  const node = internals.nodes[selectedId] ?? internals.root;
  return (
    <Traced shown={shown} ask={ask}>
      {(trace) => {
        const traced = trace.nodes.find(({ planNodeId }) => planNodeId === planNodeIdOf(node));
        return (
          <>
            <div className="toolbar">
              <Segments<Page> label="Part of the planning" value={page} segments={PAGES} onChange={setPage} />
              {page === 'node' && (
                <select
                  className="field node-choice"
                  aria-label="Node"
                  value={node.id}
                  onChange={({ target }) => selectNode(Number(target.value))}
                >
                  {internals.nodes.map((option) => (
                    <option key={option.id} value={option.id}>
                      {'\u00a0\u00a0'.repeat(Math.min(12, option.depth)) + nodeTitle(option)}
                    </option>
                  ))}
                </select>
              )}
            </div>
            <div className="fill scroll trace" role="region" aria-label="Planner" tabIndex={0}>
              {page === 'node' && traced && (
                <>
                  <WhyNot ask={ask} node={node} planNodeId={traced.planNodeId} />
                  <CostTerms traced={traced} />
                  <Estimate traced={traced} node={node} analysis={analysis} />
                </>
              )}
              {page === 'tables' && <TablePathLists trace={trace} />}
              {page === 'joins' && <JoinSearches trace={trace} />}
            </div>
          </>
        );
      }}
    </Traced>
  );
}
