import { aligned, figure, printable } from '../analysis/report.ts';
import { nodeTitle } from '../plan/naming.ts';
import type { PlanNode } from '../plan/plan.ts';
import { FIGURE_NAMES, figuresOf, totalsOf, type Comparison, type Figures, type Status } from './compare.ts';
import { deltaText, FIGURE_LABELS, FORMATS, sentenceOf } from './wording.ts';

export const STATUS_MARKS: Readonly<Record<Status, string>> = {
  same: '',
  changed: '~',
  added: '+',
  removed: '−',
};
const MAX_TITLE_COLUMNS = 64;

/** Those that both plans have. The cost is shown only for want of times. */
export function sharedFigures({ pairs }: Comparison): (keyof Figures)[] {
  const known = FIGURE_NAMES.filter((name) => pairs.some(({ delta }) => delta[name] !== undefined));
  return known.filter((name) => name !== 'cost' || !known.includes('ms'));
}

export function comparisonText(comparison: Comparison): string {
  const names = sharedFigures(comparison);
  const [before, after] = [totalsOf(comparison.before), totalsOf(comparison.after)];
  const totals = FIGURE_NAMES.flatMap((name) => {
    const [from, to] = [before[name], after[name]];
    return from === undefined || to === undefined
      ? []
      : `${FIGURE_LABELS[name]} ${FORMATS[name](from)} → ${FORMATS[name](to)}`;
  });
  const title = (node: PlanNode | undefined): string =>
    node ? printable('  '.repeat(node.depth) + nodeTitle(node)) : '';
  const rows = comparison.lines.map(({ pair, shows }) => {
    const isMoved = shows !== 'both' && pair.before && pair.after;
    const hasFigures = !isMoved || shows === 'after';
    return {
      figures: [
        ...names.map((name) => (hasFigures ? deltaText(name, pair.delta[name]) : '')),
        isMoved ? '↕' : STATUS_MARKS[pair.status],
      ],
      left: shows === 'after' ? '' : title(pair.before),
      right: shows === 'before' ? '' : title(pair.after),
    };
  });
  const all = [
    { figures: [...names.map((name) => FIGURE_LABELS[name]), ''], left: 'Before', right: 'After' },
    ...rows,
  ];
  const width = Math.min(
    MAX_TITLE_COLUMNS,
    all.reduce((most, { left }) => Math.max(most, left.length), 0),
  );
  const table = aligned(
    all.map(({ figures, left, right }) => [...figures, `${left.padEnd(width)}  │ ${right}`.trimEnd()]),
  );
  const legend =
    '+ added, − removed, ~ changed, ↕ moved. Figures are after less before; time and buffers are a node’s own.';
  return [printable(sentenceOf(comparison)), totals.join(', '), '', ...table, '', legend].join('\n');
}

const plain = (figures: Figures) =>
  Object.fromEntries(FIGURE_NAMES.map((name) => [name, figure(figures[name])]));

/** The stable shape of `planscope diff --json`; docs/cli.md lists its fields. */
export function comparisonData(comparison: Comparison) {
  const side = (name: 'before' | 'after', node: PlanNode | undefined) =>
    node ? { id: node.id, title: nodeTitle(node), ...plain(figuresOf(comparison[name], node)) } : null;
  return {
    summary: sentenceOf(comparison),
    before: plain(totalsOf(comparison.before)),
    after: plain(totalsOf(comparison.after)),
    nodes: comparison.pairs.map(({ status, before, after, delta }) => ({
      status,
      before: side('before', before),
      after: side('after', after),
      delta: plain(delta),
    })),
  };
}
