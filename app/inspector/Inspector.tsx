import { memo, useDeferredValue, useMemo } from 'react';
import { citationsOf } from '../../engine/analysis/internals.ts';
import { observationsOn } from '../../engine/analysis/observations.ts';
import { describeNode, operationName, targetPhrase } from '../../engine/plan/naming.ts';
import type { PlanNode, Role } from '../../engine/plan/plan.ts';
import { getText } from '../../engine/plan/value.ts';
import { RtiLinks } from '../range-table/RtiLinks.tsx';
import type { ViewProps } from '../result/view-props.ts';
import { usePlans } from '../state/plans.ts';
import { NodeIcon } from '../ui/NodeIcon.tsx';
import './inspector.css';
import { KeyFigures } from './KeyFigures.tsx';
import { PropertySections } from './PropertyList.tsx';
import { SubplanLinks } from './SubplanLinks.tsx';

const ROLES: Readonly<Record<Exclude<Role, 'input'>, string>> = {
  initPlan: 'runs when its value is first needed, and the value is kept.',
  subPlan: 'runs for each row that needs it, or once if it is hashed.',
  cte: 'runs once, as far as its scans read it.',
};

function WhyLink() {
  if (usePlans((state) => state.view === 'planner')) return null;
  return (
    <section>
      <button type="button" className="link" onClick={() => usePlans.setState({ view: 'planner' })}>
        Why did the planner choose this?
      </button>
    </section>
  );
}

/** It is drawn after the view, so that neither a new plan nor a held arrow key waits for it. */
export function Inspector({ shown, analysis }: ViewProps) {
  const selectedId = usePlans((state) => state.selectedId);
  const subject = useMemo(
    () => ({ shown, analysis, node: shown.plan.nodes[selectedId] ?? shown.plan.root }),
    [shown, analysis, selectedId],
  );
  return <NodeDetails {...useDeferredValue(subject)} />;
}

const NodeDetails = memo(function NodeDetails({
  shown,
  analysis,
  node,
}: Omit<ViewProps, 'metric'> & { readonly node: PlanNode }) {
  const role = node.role;
  const observations = observationsOn(node, analysis);
  const citations = citationsOf(shown.internals.nodes[node.id] ?? node);
  return (
    <aside className="inspector scroll" aria-label="Inspector" tabIndex={0}>
      <section>
        <h2>
          <NodeIcon type={node.type} />
          {operationName(node)}
        </h2>
        <p className="inspector-target">{targetPhrase(node)}</p>
        <p className="muted">{describeNode(node)}</p>
        {role !== 'input' && (
          <p className="muted">
            <b>{getText(node.properties, 'Subplan Name')}</b> {ROLES[role]}
          </p>
        )}
        {observations.length > 0 && (
          <ul className="observations">
            {observations.map((text) => (
              <li key={text}>{text}</li>
            ))}
          </ul>
        )}
      </section>
      <KeyFigures node={node} analysis={analysis} runs={shown.runs} />
      {shown.origin && <WhyLink />}
      <SubplanLinks node={node} analysis={analysis} />
      <PropertySections properties={node.properties} />
      {citations.length > 0 && (
        <section>
          <h3 className="heading">Range table</h3>
          <RtiLinks citations={citations} />
        </section>
      )}
    </aside>
  );
});
