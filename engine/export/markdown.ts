import type { Analysis } from '../analysis/analysis.ts';
import { cellText, COLUMNS, hasColumn } from '../analysis/columns.ts';
import { defaultMetric, hottestNodes, metricOf } from '../analysis/metrics.ts';
import { observationsOn } from '../analysis/observations.ts';
import { formatShare } from '../analysis/quantities.ts';
import { timesLine } from '../analysis/report.ts';
import { findingsOf, grouped, stakeText } from '../findings/findings.ts';
import type { RuleId } from '../findings/rules/index.ts';
import { nodeTitle } from '../plan/naming.ts';
import { plansToString } from '../write/write.ts';

const HOTSPOTS = 5;

/** Longer than any run of backticks in the text, so that the text cannot close it. */
function fenceFor(text: string, least: number): string {
  return '`'.repeat(
    (text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length + 1), least),
  );
}

function block(language: string, text: string): string {
  const fence = fenceFor(text, 3);
  return `${fence}${language}\n${text}\n${fence}`;
}

const escaped = (text: string): string => text.replace(/\s+/g, ' ').replace(/[\\`*_[\]<>|&~!@#$:]/g, '\\$&');

function hotspots(analysis: Analysis): string | undefined {
  const name = defaultMetric(analysis);
  const metric = name && metricOf(analysis, name);
  if (!metric?.shares) return undefined;
  const columns = [metric.name, 'rows' as const, 'estimatedRows' as const].filter((column) =>
    hasColumn(column, analysis),
  );
  const rows = hottestNodes(metric, HOTSPOTS).map((id) => {
    const node = analysis.plan.nodes[id]!;
    const figures = columns.map((column) => cellText(column, node, analysis));
    return [
      escaped(nodeTitle(node)),
      escaped(formatShare(metric.shares?.[id] ?? 0)),
      ...figures,
      observationsOn(node, analysis).join(' '),
    ];
  });
  const header = ['Node', 'Share', ...columns.map((column) => COLUMNS[column].label), 'Notes'];
  const alignment = header.map((_, index) => (index === 0 || index === header.length - 1 ? '---' : '---:'));
  return [header, alignment, ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

function findings(analysis: Analysis, excluded: readonly RuleId[]): string {
  return grouped(findingsOf(analysis, excluded))
    .map(({ finding }) => {
      const { title, nodeId, evidence, advice, sql } = finding;
      const text = `${nodeTitle(analysis.plan.nodes[nodeId]!)}: ${evidence} ${advice}`;
      return `**${title}**, up to ${stakeText(finding)}. ${escaped(text)}${sql ? `\n\n${block('sql', sql)}` : ''}`;
    })
    .join('\n\n');
}

/** For a ticket: the times, the hottest nodes, the findings, the query and the plan. */
export function toMarkdown(
  analysis: Analysis,
  query: string | undefined,
  link: string | undefined,
  excluded: readonly RuleId[] = [],
): string {
  const parts = [
    timesLine(analysis.plan),
    hotspots(analysis),
    findings(analysis, excluded),
    query && block('sql', query),
    block('', plansToString([analysis.plan], 'text')),
    link && `[Open in Planscope](<${link}>)`,
  ];
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}
