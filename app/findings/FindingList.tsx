import { FlaskConical } from 'lucide-react';
import { stakeText } from '../../engine/findings/findings.ts';
import { nodeTitle } from '../../engine/plan/naming.ts';
import { selectNode, usePlans, type ShownPlan } from '../state/plans.ts';
import './findings.css';
import { useFindings } from './use-findings.ts';

/** The findings in short, beside every view. */
export function FindingList({ shown }: { readonly shown: ShownPlan }) {
  const groups = useFindings(shown);
  const selectedId = usePlans((state) => state.selectedId);
  if (groups.length === 0) return null;
  return (
    <section aria-label="Findings">
      <h2 className="heading">Findings</h2>
      <ol>
        {groups.map(({ finding }, index) => {
          const { title, nodeId, evidence, remedies } = finding;
          const canTry = shown.ask !== undefined && remedies.length > 0;
          return (
            <li key={index} className="finding-brief" aria-current={nodeId === selectedId}>
              <button type="button" onClick={() => selectNode(nodeId)}>
                <b>{title}</b>
                <span className="stake">{stakeText(finding)}</span>
                <span className="muted">
                  {nodeTitle(shown.plan.nodes[nodeId]!)}: {evidence}
                </span>
              </button>
              <button
                type="button"
                className="chip"
                onClick={() =>
                  usePlans.setState({ view: 'findings', selectedId: nodeId, wantedTrial: finding })
                }
              >
                {canTry && <FlaskConical />}
                {canTry ? 'Try a fix' : 'What to do'}
              </button>
            </li>
          );
        })}
      </ol>
    </section>
  );
}
