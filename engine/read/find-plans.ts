import { readRareFormatAt } from '#rare-formats';
import { buildPlan } from '../plan/plan.ts';
import { ReadError, type ReadWarning } from './errors.ts';
import type { Found, ReadPlan } from './found.ts';
import { readJsonAt } from './json.ts';
import { MAX_NODES, MAX_PLANS, TooLargeError } from './limits.ts';
import { isBlank, type Line } from './lines.ts';
import { queryAmong } from './query-beside.ts';
import { endsPlan, isRule } from './signs.ts';
import { readTextAt } from './text/text.ts';

export interface Findings extends Found {
  /** Documents that could not be read. In a log, the others are still worth having. */
  readonly errors: readonly ReadError[];
  /** Plans that run straight into other text, which may be the rest of their last line. */
  readonly looseEnds: number;
  /** Lines outside of every plan that look like nodes. */
  readonly strayLines: readonly number[];
}

const NODE_SIGN =
  /\(cost=[\d.]+\.\.|\(actual (?:time|rows)=|^\s*->\s+[A-Z]|"Node Type":|Node Type: "|<Node-Type>/;
/** A string can hold a document that holds a string; no program goes further. */
const MAX_LAYERS = 3;

function readAt(lines: readonly Line[], start: number, layer: number): Found | undefined {
  const readInner = (inner: readonly Line[]): Found =>
    layer < MAX_LAYERS ? findPlans(inner, layer + 1) : { plans: [], end: 0, joins: 0 };
  return readJsonAt(lines, start, readInner) ?? readRareFormatAt(lines, start) ?? readTextAt(lines, start);
}

/** Goes through unwrapped lines and reads every plan in them, in whichever format each is. */
export function findPlans(lines: readonly Line[], layer = 0): Findings {
  const plans: ReadPlan[] = [];
  const errors: ReadError[] = [];
  const strayLines: number[] = [];
  let [joins, between] = [0, [] as Line[]];
  let loggedMs: number | undefined;
  let [looseEnds, nodes] = [0, 0];

  for (let index = 0; index < lines.length;) {
    const line = lines[index]!;
    let found: Found | undefined;
    try {
      found = isBlank(line) ? undefined : readAt(lines, index, layer);
    } catch (error) {
      if (!(error instanceof ReadError) || error instanceof TooLargeError) throw error;
      errors.push(error);
      do index++;
      while (index < lines.length && !endsPlan(lines[index]!));
      continue;
    }

    const end = found?.end ?? index + 1;
    if (!found?.plans.length) {
      for (const passed of lines.slice(index, end)) {
        if (passed.loggedMs !== undefined || endsPlan(passed)) loggedMs = passed.loggedMs;
        if (NODE_SIGN.test(passed.text)) strayLines.push(passed.number);
        between.push(passed);
      }
    } else {
      for (const { plan, query, warnings } of found.plans) {
        if ((nodes += plan.nodes.length) > MAX_NODES) throw new TooLargeError(MAX_NODES, 'nodes');
        if (plans.length === MAX_PLANS) throw new TooLargeError(MAX_PLANS, 'plans');
        const logged =
          loggedMs === undefined ? plan : buildPlan(plan.properties, { ...plan.source, loggedMs });
        plans.push({ plan: logged, query: query ?? queryAmong(between), warnings });
      }
      const next = lines[end];
      if (next && !isBlank(next) && !endsPlan(next) && !isRule(next.text)) looseEnds++;
      [joins, between, loggedMs] = [joins + found.joins, [], undefined];
    }
    index = end;
  }

  const [only] = plans;
  if (only && plans.length === 1) plans[0] = { ...only, query: only.query ?? queryAmong(between) };
  return { plans, errors, strayLines, joins, looseEnds, end: lines.length };
}

/** What went wrong outside of the plans that were read. */
export function inputWarnings({ errors, strayLines }: Findings): ReadWarning[] {
  const warnings = errors.map((error) => ({
    message: `A plan was left out. ${error.message}`,
    lines: error.line ? [error.line] : [],
  }));
  if (strayLines.length === 0) return warnings;
  return [
    ...warnings,
    {
      message: 'These lines look like nodes, but fit into no plan and are left out.',
      lines: [...strayLines],
    },
  ];
}
