import type { Citation } from '../../engine/analysis/internals.ts';
import { showRangeTableEntry } from '../state/plans.ts';

/** From a node to the range table entries that it cites. */
export function RtiLinks({ citations }: { readonly citations: readonly Citation[] }) {
  return (
    <div className="chips">
      {citations.map(({ property, rti }, index) => (
        <button key={index} type="button" className="chip" onClick={() => showRangeTableEntry(rti)}>
          {property} <b>{rti}</b>
        </button>
      ))}
    </div>
  );
}
