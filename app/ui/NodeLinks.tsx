import { useState } from 'react';
import type { PlanNode } from '../../engine/plan/plan.ts';
import { selectNode, usePlans } from '../state/plans.ts';

interface Link {
  readonly node: PlanNode;
  readonly label: string;
}

const SHOWN_AT_FIRST = 12;

/** Buttons that select nodes. */
export function NodeLinks({ links }: { readonly links: readonly Link[] }) {
  const selectedId = usePlans((state) => state.selectedId);
  const [limit, setLimit] = useState(SHOWN_AT_FIRST);
  if (links.length === 0) return null;
  return (
    <div className="chips">
      {links.slice(0, limit).map(({ node, label }, index) => (
        <button
          key={index}
          type="button"
          className="chip"
          title={label}
          aria-pressed={node.id === selectedId}
          onClick={() => selectNode(node.id)}
        >
          <span className="clip">{label}</span>
        </button>
      ))}
      {links.length > limit && (
        <button type="button" className="link" onClick={() => setLimit(limit * 10)}>
          {links.length - limit} more
        </button>
      )}
    </div>
  );
}
