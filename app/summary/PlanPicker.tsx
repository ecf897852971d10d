import { formatMs } from '../../engine/analysis/quantities.ts';
import { nodeTitle } from '../../engine/plan/naming.ts';
import { executionMs } from '../../engine/plan/plan.ts';
import { showPlans, usePlans, type ShownPlan } from '../state/plans.ts';

function describe({ plan, query }: ShownPlan, index: number): string {
  const ms = executionMs(plan);
  const subject = (query ?? nodeTitle(plan.root)).slice(0, 200).replace(/\s+/g, ' ').slice(0, 70);
  return `${index + 1}. ${ms === undefined ? '' : `${formatMs(ms)} · `}${subject}`;
}

export function PlanPicker() {
  const plans = usePlans((state) => state.plans);
  const index = usePlans((state) => state.index);
  if (plans.length < 2) return null;
  return (
    <label className="plan-picker">
      <span className="muted">{plans.length} plans</span>
      <select
        className="field"
        value={index}
        onChange={({ target }) => showPlans(plans, Number(target.value))}
      >
        {plans.map((plan, at) => (
          <option key={at} value={at}>
            {describe(plan, at)}
          </option>
        ))}
      </select>
    </label>
  );
}
