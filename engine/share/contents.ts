import { nodeTitle } from '../plan/naming.ts';
import { buildPlan, type Plan, type PlanNode } from '../plan/plan.ts';
import { explainedPlans, type ExplainedPlan } from '../postgres/explained-plan.ts';
import type { ReadWarning } from '../read/errors.ts';
import { inReadingOrder, readPlans } from '../read/read.ts';
import { readOptionList } from '../sql/explain-syntax.ts';
import { plansToString } from '../write/write.ts';
import { newDocument, type PlanDocument } from './document.ts';
import { damaged } from './errors.ts';

export interface DocumentPlan extends ExplainedPlan {
  readonly query: string | undefined;
  readonly warnings: readonly ReadWarning[];
}

/** The fields of a document that hold a plan, in the format that it came in. JSON loses only its indentation. */
export function planFields(
  plan: Plan,
  warnings: readonly ReadWarning[] = [],
): Pick<PlanDocument, 'plan' | 'loggedMs' | 'warnings'> {
  const { format, loggedMs } = plan.source;
  return {
    plan:
      format === 'text'
        ? plan.source.text || plansToString([plan], format)
        : plansToString([plan], 'json').replace(/\n */g, ''),
    warnings: warnings.length > 0 ? warnings.map(({ message }) => message) : undefined,
    loggedMs,
  };
}

/** Throws a ReadError. */
export function documentPlans({
  plan: text,
  run,
  query,
  loggedMs,
  warnings = [],
}: PlanDocument): DocumentPlan[] {
  if (text === undefined) return [];
  const told = warnings.map((message) => ({ message, lines: [] }));
  if (run) {
    const plans = explainedPlans({ output: text, options: readOptionList(run.options).options });
    if (plans.length === 0) throw damaged('document', 'it holds no plan');
    return plans.map((plan) => ({ ...plan, query: query.slice(...(run.statement ?? [])), warnings: told }));
  }
  const reading = readPlans(text);
  return inReadingOrder(reading.plans).map((read) => {
    const plan =
      loggedMs === undefined ? read.plan : buildPlan(read.plan.properties, { ...read.plan.source, loggedMs });
    // Line numbers mean something only when the editor shows the plan's text, which it does for want of a query.
    const own = query === '' && told.length === 0 ? [...reading.warnings, ...read.warnings] : told;
    return { plan, internals: plan, query: query || read.query, warnings: own };
  });
}

type NodeName = NonNullable<PlanDocument['node']>;

/** A node by what it is and not by its place, so that it is found again however a later version numbers nodes. */
export function nameOfNode({ nodes }: Plan, node: PlanNode): NodeName {
  const title = nodeTitle(node);
  return { title, occurrence: nodes.slice(0, node.id).filter((other) => nodeTitle(other) === title).length };
}

export function namedNode({ nodes }: Plan, name: NodeName | undefined): PlanNode | undefined {
  return name && nodes.filter((node) => nodeTitle(node) === name.title)[name.occurrence];
}

export interface Side {
  readonly title: string;
  readonly plan: Plan;
}
export type Sides = Readonly<Record<'before' | 'after', Side>>;

export function comparisonField({ before, after }: Sides, own: Plan | undefined): PlanDocument['comparison'] {
  const field = ({ title, plan }: Side) => {
    const { plan: text, loggedMs }: Partial<PlanDocument> = plan === own ? {} : planFields(plan);
    return { title, plan: text, loggedMs };
  };
  return { before: field(before), after: field(after) };
}

/** Throws a ReadError. */
export function documentSides({ comparison }: PlanDocument, own: Plan | undefined): Sides | undefined {
  if (!comparison || !own) return undefined;
  const side = ({ title, plan, loggedMs }: (typeof comparison)['before']): Side => ({
    title,
    plan: documentPlans(newDocument({ plan, loggedMs }))[0]?.plan ?? own,
  });
  return { before: side(comparison.before), after: side(comparison.after) };
}
