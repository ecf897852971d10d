import type { Analysis } from '../../engine/analysis/analysis.ts';
import { cellText } from '../../engine/analysis/columns.ts';
import { METRIC_LABELS, type Metric } from '../../engine/analysis/metrics.ts';
import { formatCompact, formatShare } from '../../engine/analysis/quantities.ts';
import { timesLine } from '../../engine/analysis/report.ts';
import { keyCondition, nodeTitle, operationName, targetPhrase } from '../../engine/plan/naming.ts';
import { loopsOf, wasNeverExecuted } from '../../engine/plan/plan.ts';
import { getText } from '../../engine/plan/value.ts';
import { leadingFigure } from '../graph/Card.tsx';
import { edgeOf } from '../graph/Edges.tsx';
import { layOut, type Box } from '../graph/layout.ts';

export interface Drawing {
  readonly svg: string;
  readonly width: number;
  readonly height: number;
}

/** The width of a text in a CSS font. */
export type Measure = (text: string, font: string) => number;

/** The light theme, and fonts that every machine has: the file is looked at elsewhere. */
const COLORS = {
  text: '#1a2130',
  muted: '#525c6e',
  edge: '#b4bcc9',
  border: '#c5cad4',
  heat: '#e8590c',
  tint: '#ffcfa3',
  page: '#f5f6f8',
};
const FAMILY = 'Helvetica, Arial, sans-serif';
const MARGIN = 24;
const CAPTION_HEIGHT = 32;
const PADDING = 10;
const LINE_HEIGHT = 18;
const LONGEST_LINE = 80;

/** XML has no way to write control characters or half of a surrogate pair. */
function escaped(text: string): string {
  return text
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ')
    .replace(/[<>&"]/g, (char) => `&#${char.charCodeAt(0)};`);
}

interface Style {
  readonly isBold?: boolean;
  readonly isMuted?: boolean;
}

const fontOf = ({ isBold }: Style): string => `${isBold ? 'bold ' : ''}12px ${FAMILY}`;

function textElement(
  text: string,
  x: number,
  y: number,
  { isBold, isMuted }: Style,
  anchor = 'start',
): string {
  const fill = isMuted ? COLORS.muted : COLORS.text;
  return (
    text &&
    `<text x="${x}" y="${y}" fill="${fill}" text-anchor="${anchor}"${isBold ? ' font-weight="bold"' : ''}>${escaped(text)}</text>`
  );
}

function clipped(text: string, style: Style, room: number, measure: Measure): string {
  const letters = Array.from(text.slice(0, LONGEST_LINE));
  if (text.length <= LONGEST_LINE && measure(text, fontOf(style)) <= room) return text;
  while (letters.length > 0 && measure(`${letters.join('')}…`, fontOf(style)) > room) letters.pop();
  return `${letters.join('')}…`;
}

type Line = readonly [text: string | undefined, style: Style, atRight?: string];

function cardLines({ node }: Box, analysis: Analysis, metric: Metric | undefined): Line[] {
  const { actual, estimated } = analysis.rows[node.id]!;
  const [share, loops] = [metric?.shares?.[node.id], loopsOf(node) ?? 1];
  const isUnused = wasNeverExecuted(node);
  const rows = [
    actual !== undefined && `${cellText('rows', node, analysis)} ${actual === 1 ? 'row' : 'rows'}`,
    estimated !== undefined && `est. ${formatCompact(estimated)}`,
  ];
  const lines: Line[] = [
    [getText(node.properties, 'Subplan Name'), { isMuted: true }],
    [
      operationName(node) + (loops > 1 ? ` ×${formatCompact(loops)}` : ''),
      { isBold: true },
      share === undefined || isUnused ? '' : formatShare(share),
    ],
    [targetPhrase(node).replace(/^on /, '') || undefined, {}],
    [keyCondition(node)?.text, { isMuted: true }],
    isUnused
      ? ['never executed', { isMuted: true }]
      : [leadingFigure(node, { analysis, metric }), { isBold: true }, rows.filter(Boolean).join(', ')],
  ];
  return lines.filter(([text]) => text !== undefined);
}

function card(box: Box, analysis: Analysis, metric: Metric | undefined, measure: Measure): string {
  const { node, left, top, right, bottom } = box;
  const heat = metric?.heat[node.id] ?? 0;
  const room = right - left - 2 * PADDING;
  const frame = `x="${left}" y="${top}" width="${right - left}" height="${bottom - top}" rx="9"`;
  const bar = (fraction: number, fill: string): string =>
    `<rect x="${left + PADDING}" y="${bottom - 12}" width="${(room * Math.min(1, fraction)).toFixed(1)}" height="4" rx="2" fill="${fill}"/>`;
  const texts = cardLines(box, analysis, metric).map(([text = '', style, atRight = ''], index) => {
    const y = top + 21 + index * LINE_HEIGHT;
    const taken = atRight === '' ? 0 : measure(atRight, fontOf({})) + 4;
    return (
      textElement(clipped(text, style, room - taken, measure), left + PADDING, y, style) +
      textElement(atRight, right - PADDING, y, {}, 'end')
    );
  });
  return [
    `<g><title>${escaped(nodeTitle(node))}</title>`,
    `<rect ${frame} fill="#fff" stroke="${COLORS.border}"/>`,
    `<rect ${frame} fill="${COLORS.tint}" stroke="${COLORS.heat}" opacity="${(0.9 * heat).toFixed(2)}"/>`,
    ...texts,
    metric && !wasNeverExecuted(node)
      ? bar(1, '#e1e4ea') + bar(metric.shares?.[node.id] ?? heat, COLORS.heat)
      : '',
    '</g>',
  ].join('');
}

/** The whole graph, with nothing collapsed or folded. */
export function drawGraph(analysis: Analysis, metric: Metric | undefined, measure: Measure): Drawing {
  const { boxes, bounds } = layOut(analysis.plan, new Set(), []);
  const caption = [timesLine(analysis.plan), metric && `Colour: ${METRIC_LABELS[metric.name]}`]
    .filter(Boolean)
    .join('  ·  ');
  const width = Math.ceil(Math.max(bounds.right - bounds.left, measure(caption, fontOf({}))) + 2 * MARGIN);
  const height = bounds.bottom + CAPTION_HEIGHT + 2 * MARGIN;
  const edges = boxes.flatMap((box) => {
    const edge = edgeOf(box, analysis);
    return edge
      ? `<path d="${edge.path}" stroke-width="${edge.width.toFixed(1)}"${edge.kind ? ' stroke-dasharray="5 4"' : ''}/>`
      : [];
  });
  const svg = [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="${FAMILY}" font-size="12">`,
    `<rect width="${width}" height="${height}" fill="${COLORS.page}"/>`,
    textElement(caption, MARGIN, MARGIN + 6, { isMuted: true }),
    `<g transform="translate(${(width - bounds.left - bounds.right) / 2} ${MARGIN + CAPTION_HEIGHT})">`,
    `<g fill="none" stroke="${COLORS.edge}">${edges.join('')}</g>`,
    ...boxes.map((box) => card(box, analysis, metric, measure)),
    '</g></svg>\n',
  ].join('\n');
  return { svg, width, height };
}
