import { findingsOf, grouped, stakeText } from '../findings/findings.ts';
import { nodeTitle } from '../plan/naming.ts';
import { executionMs, loopsOf, wasNeverExecuted, type Plan } from '../plan/plan.ts';
import { getNumber, getText } from '../plan/value.ts';
import { analyze } from './analysis.ts';
import { cellText, COLUMNS, hasColumn, type ColumnName } from './columns.ts';
import type { CounterName } from './counters.ts';
import { defaultMetric, hottestNodes, metricOf, whyMissing } from './metrics.ts';
import { observationsOn } from './observations.ts';
import { notableOverheads } from './overheads.ts';
import { formatMs, formatShare } from './quantities.ts';
import { breakdownParts } from './timing.ts';

/** Drops the noise of binary fractions, and writes what is unknown as null. */
export const figure = (value: number | undefined): number | null =>
  value === undefined ? null : Number(value.toFixed(6));

/** The stable shape of `planscope report --json`; docs/cli.md lists its fields. */
export function reportData(plan: Plan) {
  const { timing, rows, costs, counter, structure } = analyze(plan);
  const nodes = plan.nodes.map((node) => {
    const { id } = node;
    const time = timing?.nodes[id];
    const own = (name: CounterName) => figure(counter(name)?.self[id]);
    return {
      id,
      parentId: node.parent?.id ?? null,
      type: node.type,
      title: nodeTitle(node),
      selfMs: figure(time?.selfMs),
      totalMs: figure(time?.totalMs),
      processMs: figure(time?.processMs),
      uncertaintyMs: figure(time?.uncertaintyMs),
      processes: loopsOf(node) ? figure(structure.parallelism[id]?.processes) : figure(loopsOf(node)),
      loops: figure(loopsOf(node)),
      rows: figure(rows[id]?.actual),
      rowsUncertainty: rows[id]?.actual === undefined ? null : figure(rows[id].uncertainty),
      estimatedRows: figure(rows[id]?.estimated),
      estimateRatio: rows[id]?.estimateRatio ?? null,
      stoppedEarly: rows[id]?.stoppedEarly ?? false,
      selfCost: figure(costs[id]?.self),
      selfBuffers: own('buffers'),
      selfIoMs: own('ioMs'),
      selfWalBytes: own('walBytes'),
    };
  });
  return {
    executionMs: figure(executionMs(plan)),
    planningMs: figure(getNumber(plan.properties, 'Planning Time')),
    nodesMs: figure(timing?.breakdown.nodesMs),
    triggersMs: figure(timing?.breakdown.triggersMs),
    serializationMs: figure(timing?.breakdown.serializationMs),
    remainderMs: executionMs(plan) === undefined ? null : figure(timing?.breakdown.remainderMs),
    nodes,
    findings: findingsOf(analyze(plan)).map(
      ({ rule, nodeId, title, evidence, advice, stakeMs, stakeCost, sql, causedBy }) => ({
        rule,
        nodeId,
        message: `${evidence} ${advice}`,
        title,
        evidence,
        advice,
        sql: sql ?? null,
        stakeMs: figure(stakeMs),
        stakeCost: figure(stakeCost),
        causedBy: causedBy?.rule ?? null,
      }),
    ),
  };
}

const REPORT_COLUMNS: readonly ColumnName[] = [
  'time',
  'totalTime',
  'rows',
  'estimatedRows',
  'loops',
  'buffers',
];
const HOTSPOTS = 3;

export function aligned(rows: readonly (readonly string[])[]): string[] {
  const widths = (rows[0] ?? []).map((_, column) =>
    rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0),
  );
  return rows.map((row) =>
    row
      .map((cell, column) => (column === row.length - 1 ? cell : cell.padStart(widths[column] ?? 0)))
      .join('  '),
  );
}

/** A name may hold control characters, which a terminal would obey. */
export const printable = (text: string): string => text.replace(/[\x00-\x1f\x7f-\x9f]/g, '�');

/** `Execution 38.2 ms, Planning 0.900 ms`, as far as the plan says. */
export function timesLine(plan: Plan): string {
  const times = Object.entries({
    Execution: executionMs(plan),
    Planning: getNumber(plan.properties, 'Planning Time'),
  });
  return times.flatMap(([label, ms]) => (ms === undefined ? [] : `${label} ${formatMs(ms)}`)).join(', ');
}

function findingLines(plan: Plan): string[] {
  return grouped(findingsOf(analyze(plan))).flatMap(({ finding, symptoms }, index) => {
    const { title, rule, nodeId, evidence, advice, sql } = finding;
    const also = symptoms
      .filter((symptom) => !evidence.includes(symptom.evidence))
      .map(
        (symptom) =>
          `Hence [${symptom.rule}] at ${nodeTitle(plan.nodes[symptom.nodeId]!)}: ${symptom.evidence}`,
      );
    const details = [
      `${nodeTitle(plan.nodes[nodeId]!)}: ${evidence}`,
      ...new Set(also),
      advice,
      ...(sql?.split('\n') ?? []),
    ];
    return [
      `${index + 1}. ${title} [${rule}], up to ${stakeText(finding)}`,
      ...details.map((line) => `   ${printable(line)}`),
    ];
  });
}

export function reportText(plan: Plan): string {
  const analysis = analyze(plan);
  const { timing } = analysis;
  const metricName = defaultMetric(analysis);
  const metric = metricName && metricOf(analysis, metricName);
  const columns = [...(timing ? [] : (['cost'] as const)), ...REPORT_COLUMNS].filter((name) =>
    hasColumn(name, analysis),
  );

  const head = [
    timesLine(plan),
    timing
      ? breakdownParts(timing.breakdown)
          .map(([name, ms]) => `${name} ${formatMs(ms)}`)
          .join(' + ')
      : `There are no self times. ${whyMissing(analysis, 'time')}`,
  ];

  const shares = metric?.shares;
  const table = aligned([
    [...(shares ? ['Share'] : []), ...columns.map((name) => COLUMNS[name].label), 'Node'],
    ...plan.nodes.map((node) => {
      const subplan = getText(node.properties, 'Subplan Name');
      const title = `${subplan ? `${subplan}: ` : ''}${nodeTitle(node)}${wasNeverExecuted(node) ? ' (never executed)' : ''}`;
      const cells = columns.map((name) => cellText(name, node, analysis));
      return [
        ...(shares ? [formatShare(shares[node.id] ?? 0)] : []),
        ...cells,
        '  '.repeat(node.depth) + printable(title),
      ];
    }),
  ]);

  const notes = (metric ? hottestNodes(metric, HOTSPOTS) : []).flatMap((id) => {
    const node = plan.nodes[id]!;
    const observations = observationsOn(node, analysis);
    return observations.length > 0 ? `${printable(nodeTitle(node))}: ${observations.join(' ')}` : [];
  });
  notes.unshift(
    ...notableOverheads(analysis).map(({ name, ms, note }) => `${name}, ${formatMs(ms)}: ${note}`),
  );
  if (table.some((line) => line.includes('≈')))
    notes.push('≈ marks a figure that rounding per loop, or a shared CTE, makes uncertain.');
  if (analysis.structure.parallelism.some(({ participants }) => participants > 1)) {
    notes.push('Times under a Gather are wall time, averaged over the processes that ran the node.');
  }
  return [head.filter(Boolean), table, notes, findingLines(plan)]
    .flatMap((lines) => (lines.length > 0 ? lines.join('\n') : []))
    .join('\n\n');
}
