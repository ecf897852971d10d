import { appended } from '../../engine/import/row-count.ts';
import { canGoIntoSetup } from '../../engine/trial/keep.ts';
import type { Draft } from '../state/draft.ts';
import type { ShownPlan } from '../state/plans.ts';

const RUNS = 5;

/** Nothing can run on statistics or without values, and then only costs are compared. */
export function runsFor({ origin }: ShownPlan, runs = RUNS): number {
  return origin &&
    origin.statisticsOnly.length + origin.missingParameters.length === 0 &&
    !origin.options.generic_plan
    ? runs
    : 0;
}

export const goesIntoSetup = ({ origin }: ShownPlan, sql: string): boolean =>
  origin !== undefined && canGoIntoSetup(sql, origin.statement.text.slice(0, origin.statement.span.start));

/** The editors with the change in them. Undefined when they no longer hold what it was tried on. */
export function keeping(shown: ShownPlan, sql: string, draft: Draft): Partial<Draft> | undefined {
  const { origin } = shown;
  if (
    !origin ||
    draft.database !== origin.draft.database ||
    draft.ownDatabase?.id !== origin.draft.ownDatabase?.id
  )
    return undefined;
  if (goesIntoSetup(shown, sql)) return { setup: appended(draft.setup, sql) };
  const { text, span } = origin.statement;
  return draft.query === text
    ? { query: `${text.slice(0, span.start)}${sql}\n${text.slice(span.start)}` }
    : undefined;
}
