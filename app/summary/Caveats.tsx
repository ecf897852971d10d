import { Info } from 'lucide-react';
import { getNumber } from '../../engine/plan/value.ts';
import type { ShownPlan } from '../state/plans.ts';
import { useWorkbench } from '../state/workbench.ts';

const LISTED_TABLES = 6;

/** What a person must know to read this plan's numbers rightly. */
function caveatsOf({ plan, origin, isAnonymized }: ShownPlan): string[] {
  const caveats = isAnonymized
    ? ['Names and values in this plan were replaced before it was shared. The numbers are real.']
    : [];
  if (!origin) return caveats;
  const { missingParameters, options, hadCoarseClock, statisticsOnly } = origin;
  if (statisticsOnly.length > 0) {
    const more = statisticsOnly.length - LISTED_TABLES;
    const names = statisticsOnly.slice(0, LISTED_TABLES).join(', ') + (more > 0 ? ` and ${more} more` : '');
    caveats.push(
      `Planned from statistics only: ${names}. Every number is the planner’s estimate, and nothing was run.`,
    );
  }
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
  if (options.analyze && hadCoarseClock) {
    caveats.push(
      'This ran on a page without cross-origin isolation, where the clock is coarse: times under 0.1 ms may show as 0.',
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
