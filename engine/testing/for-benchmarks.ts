// One module, because each import by a benchmark makes its own copy of every class.
export { analyze } from '../analysis/analysis.ts';
export { nodeTitle } from '../plan/naming.ts';
export { executionMs } from '../plan/plan.ts';
export { EXAMPLES } from '../samples/examples.ts';
export { splitScript } from '../sql/split.ts';
export { exercise } from './exercise.ts';
export { startNative } from './native.ts';
export { readOne } from './plans.ts';
export { agreement, loadProduction, QUERIES, SCHEMA } from './production/production.ts';
export { SLOW_QUERIES } from './slow-queries.ts';
