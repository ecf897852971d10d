import { Info } from 'lucide-react';
import { getNumber } from '../../engine/plan/value.ts';
import type { ShownPlan } from '../state/plans.ts';
import { useWorkbench } from '../state/workbench.ts';

/** What a person must know to read this plan's numbers rightly. */
function caveatsOf({ plan, origin }: ShownPlan): string[] {
  if (!origin) return [];
  const { missingParameters, options } = origin.result;
  const caveats = [];
  if (missingParameters.length > 0) {
    const names = missingParameters.map((number) => `$${number}`).join(', ');
    caveats.push(
      `This is the generic plan, and nothing was run. Give ${names} a value below the editor to run it.`,
    );
  }
  if (plan.nodes.some((node) => getNumber(node.properties, 'Workers Launched') === 0)) {
    caveats.push(
      'A server would choose this parallel plan too, but the browser has no workers: one process did all the work.',
    );
  }
  if (options.analyze && !crossOriginIsolated) {
    caveats.push(
      'This page is served without cross-origin isolation, so its clock is coarse: times under 0.1 ms may show as 0.',
    );
  }
  return caveats;
}

export function Caveats({ shown }: { readonly shown: ShownPlan }) {
  const problem = useWorkbench((state) => state.problem);
  const isLeftOver = problem !== undefined && problem.keptPlan === shown.plan;
  return [
    ...(isLeftOver ? ['This is the previous plan. See the message below the editor.'] : []),
    ...caveatsOf(shown),
  ].map((caveat) => (
    <p key={caveat} className="caveat">
      <Info />
      {caveat}
    </p>
  ));
}
