import { CircleCheck } from 'lucide-react';
import { useEffect, useRef, type ReactNode } from 'react';
import { formatShare } from '../../engine/analysis/quantities.ts';
import { stakeText, type FindingGroup } from '../../engine/findings/findings.ts';
import { nodeTitle } from '../../engine/plan/naming.ts';
import { loopsOf } from '../../engine/plan/plan.ts';
import type { Proposals } from '../../engine/trial/proposals.ts';
import { Answer } from '../result/Answer.tsx';
import type { ViewProps } from '../result/view-props.ts';
import { selectNode, usePlans, type ShownPlan } from '../state/plans.ts';
import { CopyButton } from '../ui/CopyButton.tsx';
import { BestIndex } from './BestIndex.tsx';
import './trial.css';
import { TryIt } from './TryIt.tsx';
import { findingsFor } from './use-findings.ts';

function Card({
  group: { finding, symptoms },
  shown,
  analysis,
  children,
}: Omit<ViewProps, 'metric'> & { readonly group: FindingGroup; readonly children: ReactNode }) {
  const { title, rule, nodeId, evidence, advice, stakeMs } = finding;
  const isSelected = usePlans((state) => state.selectedId === nodeId);
  const isWanted = usePlans((state) => state.wantedTrial === finding);
  const card = useRef<HTMLElement>(null);
  useEffect(() => void (isWanted && card.current?.scrollIntoView({ block: 'nearest' })), [isWanted]);
  const totalMs = analysis.timing?.breakdown.totalMs;
  const nodeLink = (id: number) => (
    <button type="button" className="link" onClick={() => selectNode(id)}>
      {nodeTitle(shown.plan.nodes[id]!)}
    </button>
  );
  return (
    <section ref={card} className="trace-card finding" aria-label={title} aria-current={isSelected}>
      <header>
        <h2>{title}</h2>
        <code className="muted">{rule}</code>
        <span className="stake" title="The most that a cure could save">
          {stakeText(finding)} at stake
          {stakeMs !== undefined && totalMs && stakeMs <= totalMs
            ? ` · ${formatShare(stakeMs / totalMs)}`
            : ''}
        </span>
      </header>
      <p>
        {nodeLink(nodeId)}: {evidence}
      </p>
      {symptoms
        .filter((symptom) => !evidence.includes(symptom.evidence))
        .map((symptom, index) => (
          <p key={index} className="muted">
            {symptom.nodeId === nodeId ? 'Also' : nodeLink(symptom.nodeId)}: {symptom.evidence}
          </p>
        ))}
      <p className="advice">{advice}</p>
      {children}
    </section>
  );
}

function NothingFound({ plan }: ShownPlan) {
  return (
    <section className="trace-card finding-none">
      <CircleCheck />
      <p>
        <b>No findings.</b> None of the known faults takes a notable part of this plan
        {loopsOf(plan.root) === undefined ? '’s cost. Most of them only show with ANALYZE.' : '’s time.'}
      </p>
    </section>
  );
}

export function FindingsView({ shown, analysis }: ViewProps) {
  const groups = findingsFor(shown);
  const wanted = usePlans((state) => state.wantedTrial);
  const { ask } = shown;
  const remedies = groups.map(({ finding, symptoms }) =>
    [finding, ...symptoms].flatMap((each) => each.remedies),
  );
  const withProposals = (show: (proposals: Proposals) => ReactNode) =>
    ask && (
      <Answer
        ask={ask}
        topic="proposals"
        waiting="Looking for things to try…"
        question={(api, target) => api.proposals(target, remedies)}
      >
        {show}
      </Answer>
    );
  return (
    <div className="fill scroll trace" role="region" aria-label="Findings in full" tabIndex={0}>
      {groups.length === 0 && <NothingFound {...shown} />}
      {groups.map((group, index) => {
        const { sql } = group.finding;
        return (
          <Card key={index} group={group} shown={shown} analysis={analysis}>
            {!ask && sql && (
              <div className="proposal">
                <pre>{sql}</pre>
                <CopyButton text={() => sql} />
              </div>
            )}
            {remedies[index]!.length > 0 &&
              withProposals(({ ofFindings }) => {
                const proposals = ofFindings[index] ?? [];
                if (proposals.length === 0)
                  return (
                    <p className="muted">There is no index or other change that could be tried for this.</p>
                  );
                return proposals.map((proposal, at) => (
                  <TryIt
                    key={proposal.sql}
                    shown={shown}
                    sql={proposal.sql}
                    startsAtOnce={at === 0 && wanted === group.finding}
                  />
                ));
              })}
          </Card>
        );
      })}
      {ask ? (
        <section className="trace-card" aria-label="Best index">
          <h2 className="heading">Best index</h2>
          {withProposals(({ indexes }) => (
            <BestIndex shown={shown} ask={ask} candidates={indexes} />
          ))}
        </section>
      ) : (
        groups.length > 0 && (
          <p className="muted">To try a change, run the query here, on its tables or on their statistics.</p>
        )
      )}
    </div>
  );
}
