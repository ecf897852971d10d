import { METRIC_NAMES } from '../../analysis/metrics.ts';
import { readOptionList } from '../../sql/explain-syntax.ts';
import { FORMATS, optionItems } from '../../sql/options.ts';
import {
  comparisonField,
  documentPlans,
  documentSides,
  namedNode,
  nameOfNode,
  planFields,
  type Side,
} from '../contents.ts';
import { newDocument, VIEW_NAMES, type PlanDocument } from '../document.ts';
import { Masks } from './masks.ts';
import { maskPlan } from './plan.ts';

const knownOptions = (list: string): string => optionItems(readOptionList(list).options).join(', ');

/** Made anew from what is safe, so that a field that is added to the document stays out until it is added here. */
export function anonymize(document: PlanDocument): PlanDocument {
  const { run, options, view, metric, format, planIndex = 0 } = document;
  const shown = documentPlans(document)[planIndex];
  const masks = new Masks();
  const plan = shown && maskPlan(shown.internals, masks);
  const selected = shown && plan?.nodes[namedNode(shown.plan, document.node)?.id ?? -1];
  const sides = documentSides(document, shown?.plan);
  const masked = (title: string, side: Side): Side => ({
    title,
    plan: plan && side.plan === shown.plan ? plan : maskPlan(side.plan, masks),
  });
  const comparison =
    sides &&
    comparisonField(
      { before: masked('First plan', sides.before), after: masked('Second plan', sides.after) },
      plan,
    );
  return newDocument({
    comparison,
    ...(plan && planFields(plan)),
    query: masks.query(shown ? (shown.query ?? '') : document.query),
    database: 'empty',
    run: run && {
      options: knownOptions(run.options),
      hadCoarseClock: run.hadCoarseClock,
      wasFirstRun: run.wasFirstRun,
      timingOverheadMs: run.timingOverheadMs,
      executionsMs: run.executionsMs,
    },
    warnings: shown?.warnings.length
      ? ['Parts of the original plan were guessed or missing when it was read.']
      : undefined,
    node: plan && selected && nameOfNode(plan, selected),
    isAnonymized: true,
    options: knownOptions(options),
    view: VIEW_NAMES.find((name) => name === view),
    metric: METRIC_NAMES.find((name) => name === metric),
    format: FORMATS.find((name) => name === format),
  });
}
