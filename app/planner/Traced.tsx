import { Microscope } from 'lucide-react';
import type { ReactNode } from 'react';
import { nodeTitle } from '../../engine/plan/naming.ts';
import type { PlanNode } from '../../engine/plan/plan.ts';
import { getNumber } from '../../engine/plan/value.ts';
import type { PlannerTrace } from '../../engine/trace/planner-trace.ts';
import { Answer } from '../result/Answer.tsx';
import { currentPlan, selectNode, usePlans, type Ask, type ShownPlan } from '../state/plans.ts';
import { Placeholder } from '../ui/Placeholder.tsx';
import './trace.css';

export const planNodeIdOf = ({ properties }: PlanNode): number | undefined =>
  getNumber(properties, 'Plan Node ID');

export function NeedsRun({ shown, subject }: { readonly shown: ShownPlan; readonly subject: string }) {
  return (
    <Placeholder
      icon={Microscope}
      title={`A ${shown.origin ? 'saved' : 'pasted'} plan does not hold ${subject}`}
    >
      <p>
        {shown.origin
          ? 'This view watches PostgreSQL at work, so the query has to be run in Planscope first.'
          : 'This view watches PostgreSQL at work, so it needs the query and its tables. Create the tables in Setup, put the query in the editor and press Run.'}
      </p>
    </Placeholder>
  );
}

interface Props {
  readonly shown: ShownPlan;
  readonly ask: Ask;
  children(trace: PlannerTrace): ReactNode;
}

/** Costs are printed to two decimals. */
function isSamePlan({ internals }: ShownPlan, { nodes }: PlannerTrace): boolean {
  const printed = getNumber(internals.root.properties, 'Total Cost');
  const traced = nodes.find(({ planNodeId }) => planNodeId === planNodeIdOf(internals.root));
  return traced !== undefined && (printed === undefined || Math.abs(printed - traced.totalCost) < 0.011);
}

export function Traced({ shown, ask, children }: Props) {
  return (
    <Answer
      ask={ask}
      topic="planner"
      waiting="Watching the planner…"
      question={(api, target) => api.tracePlanner(target)}
    >
      {(trace) =>
        isSamePlan(shown, trace) ? (
          children(trace)
        ) : (
          <Placeholder icon={Microscope} title="The planner chose differently this time">
            <p>
              The script does not do the same on each run. Move the statements that make random data into
              Setup.
            </p>
          </Placeholder>
        )
      }
    </Answer>
  );
}

/** Selects the node that a path or a struct became. */
export function NodeChip({ planNodeId, label }: { readonly planNodeId: number; readonly label: string }) {
  const node = currentPlan()?.internals.nodes.find((known) => planNodeIdOf(known) === planNodeId);
  const isSelected = usePlans((state) => state.selectedId === node?.id);
  if (!node) return null;
  return (
    <button
      type="button"
      className="chip"
      title={`Select ${nodeTitle(node)}`}
      aria-pressed={isSelected}
      onClick={() => selectNode(node.id)}
    >
      {label}
    </button>
  );
}
