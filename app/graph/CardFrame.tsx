import { Minus } from 'lucide-react';
import type { CSSProperties, ReactNode } from 'react';
import { formatCompact } from '../../engine/analysis/quantities.ts';
import { wasNeverExecuted } from '../../engine/plan/plan.ts';
import type { Box } from './layout.ts';

export interface CardProps {
  readonly box: Box;
  readonly isSelected: boolean;
  readonly isLit: boolean;
  onSelect(box: Box): void;
  onToggle(box: Box): void;
}

/** What the card of a node and the card of a fold share: the place, the heat and the part in the tree. */
export function CardFrame({
  box,
  isSelected,
  isLit,
  onSelect,
  onToggle,
  heat,
  children,
}: CardProps & { readonly heat: number; readonly children: ReactNode }) {
  const { node, fold, left, top, right, bottom, hiddenCount } = box;
  const isExpanded = fold ? false : node.children.length > 0 ? hiddenCount === 0 : undefined;
  return (
    <div
      role="treeitem"
      className={fold ? 'card fold' : 'card'}
      style={{ left, top, width: right - left, height: bottom - top, '--level': heat } as CSSProperties}
      data-node={node.id}
      data-role={node.role}
      data-unused={wasNeverExecuted(node) || undefined}
      data-lit={isLit || undefined}
      tabIndex={isSelected ? 0 : -1}
      aria-selected={isSelected}
      aria-level={node.depth + 1}
      aria-posinset={box.position + 1}
      aria-setsize={box.parent?.children.length ?? 1}
      aria-expanded={isExpanded}
      onFocus={() => onSelect(box)}
      onClick={({ currentTarget }) => currentTarget.focus({ preventScroll: true })}
    >
      {children}
      {isExpanded !== undefined && (
        <button
          type="button"
          className="card-toggle"
          tabIndex={-1}
          aria-label={fold ? undefined : isExpanded ? 'Collapse' : `Expand ${hiddenCount} nodes`}
          onClick={() => onToggle(box)}
        >
          {fold ? 'Unfold' : isExpanded ? <Minus /> : `+${formatCompact(hiddenCount)}`}
        </button>
      )}
    </div>
  );
}
