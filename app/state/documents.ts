import { analyze } from '../../engine/analysis/analysis.ts';
import { METRIC_NAMES, whyMissing } from '../../engine/analysis/metrics.ts';
import {
  comparisonField,
  documentPlans,
  documentSides,
  namedNode,
  nameOfNode,
  planFields,
} from '../../engine/share/contents.ts';
import { newDocument, VIEW_NAMES, type PlanDocument } from '../../engine/share/document.ts';
import { readOptionList } from '../../engine/sql/explain-syntax.ts';
import { FORMATS, optionItems } from '../../engine/sql/options.ts';
import { draftFields, receivedDraft, useDraft } from './draft.ts';
import { comparedSides, currentPlan, overheadMs, showPlans, usePlans, type Origin } from './plans.ts';
import { useWorkbench } from './workbench.ts';

function runFields(origin: Origin): Partial<PlanDocument> {
  const {
    draft,
    options,
    statement,
    missingParameters,
    oidNames,
    hadCoarseClock,
    wasFirstRun,
    statisticsOnly,
    executionsMs,
  } = origin;
  const overhead = overheadMs(origin, useWorkbench.getState().timingCost);
  return {
    ...draftFields(draft),
    run: {
      options: optionItems(options).join(', '),
      statement: [statement.span.start, statement.span.end],
      missingParameters: missingParameters.length > 0 ? [...missingParameters] : undefined,
      hadCoarseClock: hadCoarseClock || undefined,
      wasFirstRun: wasFirstRun || undefined,
      statisticsOnly: statisticsOnly.length > 0 ? [...statisticsOnly] : undefined,
      timingOverheadMs: overhead && Number(overhead.toFixed(3)),
      executionsMs: executionsMs && [...executionsMs],
      ...oidNames,
    },
  };
}

function originOf(document: PlanDocument): Origin | undefined {
  const { run, query } = document;
  if (!run) return undefined;
  const [start, end] = run.statement ?? [0, query.length];
  return {
    draft: receivedDraft(document),
    options: readOptionList(run.options).options,
    statement: { editor: 'query', text: query, span: { start, end } },
    missingParameters: run.missingParameters ?? [],
    oidNames: { relations: run.relations ?? {}, types: run.types ?? {} },
    hadCoarseClock: run.hadCoarseClock ?? false,
    wasFirstRun: run.wasFirstRun ?? false,
    statisticsOnly: run.statisticsOnly ?? [],
    timingOverhead: run.timingOverheadMs,
    executionsMs: run.executionsMs,
  };
}

/** The plan on screen with the SQL that made it, whatever was typed since. Without a plan, what is in the editors. */
export function currentDocument(): PlanDocument {
  const shown = currentPlan();
  if (!shown) return newDocument(draftFields(useDraft.getState()));
  const { view, metric, format, selectedId } = usePlans.getState();
  const sides = view === 'compare' ? comparedSides(usePlans.getState()) : undefined;
  const selected = shown.plan.nodes[selectedId];
  return newDocument({
    ...(shown.origin ? runFields(shown.origin) : { query: shown.query }),
    ...planFields(shown.internals, shown.warnings),
    comparison: sides && comparisonField(sides, shown.plan),
    isAnonymized: shown.isAnonymized,
    node: selected && nameOfNode(shown.plan, selected),
    format: view === 'output' ? format : undefined,
    view,
    metric,
  });
}

/** Puts a document's plan on screen as it was seen, and runs nothing. Throws a ReadError before it changes anything. */
export function showDocument(document: PlanDocument): void {
  const [origin, { isAnonymized, planIndex = 0 }] = [originOf(document), document];
  const plans = documentPlans(document).map((plan) => ({ ...plan, origin, isAnonymized }));
  const index = planIndex < plans.length ? planIndex : 0;
  const sides = documentSides(document, plans[index]?.plan);
  showPlans(plans, index);
  const plan = currentPlan()?.plan;
  if (!plan) return;
  usePlans.setState(({ metric, format, selectedId }) => ({
    view: VIEW_NAMES.find((name) => name === document.view) ?? 'graph',
    metric:
      METRIC_NAMES.find((name) => name === document.metric && !whyMissing(analyze(plan), name)) ?? metric,
    format: FORMATS.find((name) => name === document.format) ?? format,
    selectedId: namedNode(plan, document.node)?.id ?? selectedId,
    search: '',
    sides,
  }));
}
