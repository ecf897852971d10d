import { analyze } from '../analysis/analysis.ts';
import { foldsOf } from '../analysis/folds.ts';
import { executorParameters, rangeTable } from '../analysis/internals.ts';
import { reportData, reportText } from '../analysis/report.ts';
import { processWork, spaceUse } from '../analysis/totals.ts';
import { compare } from '../compare/compare.ts';
import { comparisonText } from '../compare/report.ts';
import { toCsv } from '../export/csv.ts';
import { toMarkdown } from '../export/markdown.ts';
import { inspectSource, scriptsOf } from '../import/sources.ts';
import { bundlesNamedIn } from '../postgres/extensions.ts';
import { isRunnableSql } from '../read/classify.ts';
import { ReadError } from '../read/errors.ts';
import { anonymize } from '../share/anonymize/anonymize.ts';
import { documentPlans } from '../share/contents.ts';
import { newDocument } from '../share/document.ts';
import { decodeFragment } from '../share/link.ts';
import { FORMATS } from '../sql/options.ts';
import { scriptParameters } from '../sql/targets.ts';
import { plansToString } from '../write/write.ts';
import { readAll } from './plans.ts';

function usePlan(plan) {
  const analysis = analyze(plan);
  for (const format of FORMATS) plansToString([plan], format);
  for (const derive of [reportData, executorParameters, rangeTable, processWork, spaceUse]) derive(plan);
  foldsOf(analysis, undefined);
  return [reportText(plan), comparisonText(compare(plan, plan)), toCsv(analysis), toMarkdown(analysis)];
}

/** All that the product does with a text that it takes for each of these. Each gives what people would read. */
const USES = {
  plan(text) {
    const shown = readAll(text).flatMap(usePlan);
    anonymize(newDocument({ plan: text }));
    return shown;
  },
  script(text) {
    for (const read of [isRunnableSql, scriptParameters, bundlesNamedIn]) read(text);
    anonymize(newDocument({ query: text }));
    return [];
  },
  link: (text) => documentPlans(decodeFragment(text)).flatMap(({ plan }) => usePlan(plan)),
  import(text) {
    scriptsOf(text, 'file', inspectSource(text, 'file').layout);
    return [];
  },
};

/** Throws whatever is not a ReadError. */
export function exercise(use, text) {
  try {
    return USES[use](text).join('\n');
  } catch (error) {
    if (error instanceof ReadError) return `${error.message} ${error.remedy}`;
    throw error;
  }
}
