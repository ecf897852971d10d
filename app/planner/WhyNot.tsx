import { formatCost, formatFactor } from '../../engine/analysis/quantities.ts';
import type { PlanNode } from '../../engine/plan/plan.ts';
import { verdictOn } from '../../engine/trace/verdict.ts';
import type { Alternative } from '../../engine/trace/why-not.ts';
import { Answer } from '../result/Answer.tsx';
import type { Ask } from '../state/plans.ts';
import { Disclosure } from '../ui/Disclosure.tsx';

const HAS_ALTERNATIVES = /^(?:(?:Seq|Index|Index Only|Tid|Tid Range) Scan|Bitmap.*|Nested Loop|\w+ Join)$/;

function Way({
  ask,
  way,
  chosenCost,
}: {
  readonly ask: Ask;
  readonly way: Alternative;
  readonly chosenCost: number;
}) {
  const { label, totalCost, plan, reason, forcing, isChosen, isDisabled } = way;
  if (totalCost === undefined) {
    return (
      <li className="impossible">
        {label}
        <div className="muted note">Not possible. {reason}</div>
      </li>
    );
  }
  const summary = (
    <>
      <b>{label}</b>
      {isChosen && <span className="chip chosen">chosen</span>}
      {isDisabled && <span className="chip">switched off by a setting</span>}
      <span className="spacer" />
      <span>{formatCost(totalCost)}</span>
      <span className="muted factor">
        {!isChosen && chosenCost > 0 && formatFactor(totalCost / chosenCost)}
      </span>
    </>
  );
  return (
    <li>
      <Disclosure summary={summary}>
        {() => (
          <pre className="mono scroll" tabIndex={0}>
            {!isChosen && `SET pg_plan_advice.advice = '${forcing.advice.replaceAll("'", "''")}';\n\n`}
            {plan}
          </pre>
        )}
      </Disclosure>
      {!isChosen && (
        <Answer
          ask={ask}
          topic={`race ${label} ${forcing.advice}`}
          prompt="Run it"
          waiting="Running both…"
          question={(api, target) => api.race(target, forcing)}
        >
          {(race) => (
            <p className="verdict" role="status">
              {verdictOn(race)}
            </p>
          )}
        </Answer>
      )}
    </li>
  );
}

export function WhyNot({
  ask,
  node,
  planNodeId,
}: {
  readonly ask: Ask;
  readonly node: PlanNode;
  readonly planNodeId: number;
}) {
  if (!HAS_ALTERNATIVES.test(node.type)) return null;
  return (
    <section className="trace-card" aria-label="Why not?">
      <h2 className="heading">Why not?</h2>
      <p className="muted">
        The statement is planned again with each other way forced. Costs are those of the whole statement.
      </p>
      <Answer
        ask={ask}
        topic={`why not ${planNodeId}`}
        prompt="Try the other ways"
        waiting="Planning again…"
        question={(api, target) => api.whyNot(target, planNodeId)}
      >
        {(ways) => (
          <ol className="ways">
            {ways.map((way) => (
              <Way
                key={way.label}
                ask={ask}
                way={way}
                chosenCost={ways.find(({ isChosen }) => isChosen)?.totalCost ?? 0}
              />
            ))}
          </ol>
        )}
      </Answer>
    </section>
  );
}
