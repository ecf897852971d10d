import type { Headline } from './headline.ts';
import type { PlanLine } from './plan-lines.ts';

/** A node whose lines are known, before they are read as properties. */
export interface Draft {
  readonly line: PlanLine;
  readonly headline: Headline;
  /** The `InitPlan 1` or `CTE x` above it. */
  readonly label: PlanLine | undefined;
  readonly details: PlanLine[];
  readonly children: Draft[];
}

/** The fewest and most inputs that a node of this kind has. */
export function inputRange({ headline: { type, isKnownType }, details }: Draft): readonly [number, number] {
  if (/Join|Nested Loop|Recursive Union/.test(type)) return [2, 2];
  if (type === 'BitmapAnd' || type === 'BitmapOr') return [2, Infinity];
  if (type.endsWith('Append'))
    return [details.some(({ text }) => text.startsWith('Subplans Removed')) ? 0 : 1, Infinity];
  if (type === 'SetOp') return [1, 2];
  // Before version 14, there is one input for each table that is written.
  if (type === 'ModifyTable') return [1, Infinity];
  if (type === 'Result' || type === 'Foreign Scan') return [0, 1];
  if (type === 'Custom Scan') return [0, Infinity];
  if (type.includes('Scan') && !/Subquery Scan|Bitmap Heap Scan/.test(type))
    return [0, isKnownType ? 0 : Infinity];
  return isKnownType ? [1, 1] : [0, Infinity];
}

export const inputsOf = (draft: Draft): Draft[] => draft.children.filter((child) => !child.label);
