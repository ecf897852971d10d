import type { ShownPlan } from '../state/plans.ts';
import { useFindings } from './use-findings.ts';

export function FindingCount({ shown }: { readonly shown: ShownPlan }) {
  const { length } = useFindings(shown);
  return (
    length > 0 && (
      <span className="finding-count" aria-hidden>
        {length}
      </span>
    )
  );
}
