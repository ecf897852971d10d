import { BLOCK_BYTES } from '../../analysis/quantities.ts';
import type { Evidence } from '../evidence.ts';
import { descendants, type PgNode } from '../node-text.ts';
import { evaluation, expressionCost, integerAt } from './expression-cost.ts';
import {
  aligned,
  bytesOf,
  figure,
  inputTerm,
  pagesOf,
  product,
  rowsOf,
  runCost,
  setting,
  wholeRows,
  workMemBytes,
  type CostModel,
  type CostTerm,
  type Factor,
} from './terms.ts';

/** Undefined when it is not a constant. */
function constantOf(limit: PgNode, field: string): number | undefined {
  const value = limit.node(field);
  return value?.type === 'CONST' ? integerAt(value, 0, 8) : value ? undefined : 0;
}

/** How many rows a Limit above will ask of a Sort. */
function rowsWanted(plan: PgNode, evidence: Evidence): number {
  const parent = evidence.planned.parents.get(plan);
  if (parent && ['RESULT', 'GATHERMERGE', 'MERGEAPPEND', 'LOCKROWS'].includes(parent.type))
    return rowsWanted(parent, evidence);
  if (parent?.type !== 'LIMIT') return Infinity;
  return (constantOf(parent, 'limitCount') || Infinity) + (constantOf(parent, 'limitOffset') ?? Infinity);
}

/** What one input of an external merge takes of work_mem. */
const MERGE_INPUT_BYTES = 34 * BLOCK_BYTES;

export const sort: CostModel = (plan, evidence) => {
  const { seq_page_cost: sequential, random_page_cost: random } = evidence.catalog.settings;
  const [input, memory] = [plan.node('lefttree')!, workMemBytes(evidence)];
  const rows = Math.max(2, rowsOf(input));
  const wanted = Math.min(rows, rowsWanted(plan, evidence));
  const spills = bytesOf(plan, wanted) > memory;
  const keepsTop = !spills && (rows > 2 * wanted || bytesOf(plan) > memory);
  const mergeWidth = Math.min(500, Math.max(6, Math.floor(memory / MERGE_INPUT_BYTES)));
  const passes = spills ? Math.max(1, Math.ceil(Math.log(bytesOf(plan) / memory) / Math.log(mergeWidth))) : 0;
  const operation = setting(evidence, 'cpu_operator_cost');
  const depth: Factor = keepsTop
    ? [Math.log2(2 * wanted), `(log₂ of twice the ${figure(wanted)} rows kept)`]
    : [Math.log2(rows), '(log₂ of the rows)'];
  return [
    inputTerm('Input', input),
    product('Comparisons', [rows, 'rows'], depth, [2, 'operations'], operation),
    product(
      'Merging on disk',
      [2 * pagesOf(plan), 'pages written and read'],
      [passes, 'passes'],
      [0.75 * sequential + 0.25 * random, 'each, a quarter of them at random'],
    ),
    product('Returning the rows', [rows, 'rows'], operation),
  ];
};

export const limit: CostModel = (plan) => {
  const input = plan.node('lefttree')!;
  const all = Math.max(1, rowsOf(input));
  const skipped = Math.min(all, constantOf(plan, 'limitOffset') ?? wholeRows(all / 10));
  const returned = plan.node('limitCount') ? rowsOf(plan) : all - skipped;
  const part = (name: string, rows: number): CostTerm =>
    product(name, [runCost(input), 'for all'], [rows / all, `(${figure(rows)} of ${figure(all)} rows)`]);
  return [
    product('Starting the input', [input.number('startup_cost'), 'once']),
    part('Rows skipped by OFFSET', skipped),
    part('Rows returned', returned),
  ];
};

const HASHED = 2;
const SPLIT = { combines: 1, skipsFinal: 2, serializes: 4, deserializes: 8 };
/** A hash table entry, with the header of the row in it; and the state of one aggregate. */
const [GROUP_BYTES, STATE_BYTES] = [32, 16];

/** Each pass splits what does not fit into partitions, whose buffers may take a quarter of the memory. */
function spillPasses(neededBytes: number, memoryBytes: number): number {
  if (neededBytes <= memoryBytes) return 0;
  const wanted = Math.min(1 + (1.5 * neededBytes) / memoryBytes, memoryBytes / 4 / BLOCK_BYTES - 1);
  const partitions = 2 ** Math.ceil(Math.log2(Math.floor(Math.min(1024, Math.max(4, wanted)))));
  const usable = Math.max(0.75 * memoryBytes, memoryBytes - (partitions + 1) * BLOCK_BYTES);
  return Math.ceil(Math.log(Math.ceil(neededBytes / usable)) / Math.log(partitions));
}

export const aggregate: CostModel = (plan, evidence) => {
  const { catalog } = evidence;
  const {
    cpu_operator_cost: operation,
    cpu_tuple_cost: perRow,
    random_page_cost: random,
    seq_page_cost: sequential,
  } = catalog.settings;
  const input = plan.node('lefttree')!;
  const calls = descendants([...plan.nodes('targetlist'), ...plan.nodes('qual')]).filter(
    ({ type }) => type === 'AGGREF',
  );
  const distinctBy = (field: string): PgNode[] => [
    ...new Map(calls.map((call) => [call.text(field), call])).values(),
  ];
  const does = (step: keyof typeof SPLIT): boolean => (plan.number('aggsplit') & SPLIT[step]) !== 0;
  const states = distinctBy('aggtransno');
  let [advancing, finishing] = [0, 0];
  for (const call of states) {
    const {
      transition = 0,
      combine = 0,
      serialize = 0,
      deserialize = 0,
    } = catalog.aggregate[call.text('aggfnoid')] ?? {};
    const operands = expressionCost([...call.nodes('args'), ...call.nodes('aggfilter')], catalog).perRow;
    advancing +=
      (does('combines') ? combine * operation : transition * operation + operands) +
      (does('deserializes') ? deserialize * operation : 0);
    finishing += does('serializes') ? serialize * operation : 0;
  }
  if (!does('skipsFinal'))
    for (const call of distinctBy('aggno'))
      finishing += (catalog.aggregate[call.text('aggfnoid')]?.final ?? 0) * operation;

  const [rows, groups]: [Factor, Factor] = [
    [rowsOf(input), 'rows'],
    [Math.max(1, plan.number('numGroups')), 'groups'],
  ];
  const entryBytes =
    GROUP_BYTES +
    aligned(input.number('plan_width')) +
    states.length * STATE_BYTES +
    plan.number('transitionSpace');
  const memory = workMemBytes(evidence) * catalog.settings.hash_mem_multiplier;
  const passes: Factor = [
    plan.number('aggstrategy') === HASHED ? spillPasses(groups[0] * entryBytes, memory) : 0,
    'passes',
  ];
  return [
    inputTerm('Input', input),
    product('Advancing the aggregates', rows, [advancing, 'each']),
    product('Grouping', rows, [plan.number('numCols'), 'keys'], setting(evidence, 'cpu_operator_cost')),
    product('Finishing the aggregates', groups, [finishing, 'each']),
    product('Returning the groups', groups, setting(evidence, 'cpu_tuple_cost')),
    product('Spilling to disk', [(2 * bytesOf(input)) / BLOCK_BYTES, 'page accesses'], passes, [
      random + sequential,
      'to write and to read',
    ]),
    product('Handling spilled rows', rows, passes, [2 * perRow, 'each']),
    evaluation('HAVING', plan.nodes('qual'), evidence, groups),
  ];
};
