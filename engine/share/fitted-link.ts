import type { PlanDocument } from './document.ts';
import { linkTo, MAX_LINK_CHARACTERS } from './link.ts';

export interface FittedLink {
  readonly link: string;
  /** What had to stay behind for a browser to open it. The Setup goes only when the database has gone too. */
  readonly leftOut?: 'database' | 'setup';
}

export function withoutDatabase({ ownDatabase, ...rest }: PlanDocument): PlanDocument {
  return { ...rest, ownDatabase: ownDatabase && { ...ownDatabase, scripts: undefined } };
}

/** A link with as much as fits of what made the tables. When the plan itself is too long, nothing is left out. */
export function fittedLink(document: PlanDocument, base: string): FittedLink {
  const whole = linkTo(document, base);
  const lighter = withoutDatabase(document);
  const fallbacks = [
    ['database', lighter],
    ['setup', { ...lighter, setup: '', isSetupLeftOut: true }],
  ] as const;
  for (const [leftOut, smaller] of whole.length > MAX_LINK_CHARACTERS ? fallbacks : []) {
    const link = linkTo(smaller, base);
    if (link.length <= MAX_LINK_CHARACTERS) return { link, leftOut };
  }
  return { link: whole };
}
