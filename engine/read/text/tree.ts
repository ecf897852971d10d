import { MAX_PLAN_DEPTH, tooDeep } from '../limits.ts';
import type { Draft } from './draft.ts';
import { readHeadline } from './headline.ts';
import { ARROW, isKnownLabel, isStatementLine, SUBPLAN_LABEL, WORKER } from './line-kinds.ts';
import type { PlanLine } from './plan-lines.ts';
import { splitLabel } from './syntax.ts';

export interface Tree {
  /** In printed order; the first is the root. */
  readonly drafts: readonly Draft[];
  readonly statementLines: readonly PlanLine[];
  /** Subplan labels with no node below them. */
  readonly emptyLabels: readonly PlanLine[];
}

/** An open line that others can be indented under: a node, a subplan's label, or one of Citus's headings. */
interface Frame {
  readonly indent: number;
  readonly draft: Draft;
  readonly label?: PlanLine;
}

const CITUS_HEADING = /^(?:Task|Distributed Subplan \S+|MapMergeJob)$/;

function isNodeDetail(text: string): boolean {
  const name = splitLabel(text)?.name ?? '';
  return (isKnownLabel(name) && name !== 'JIT') || WORKER.test(text);
}

function draftOf(line: PlanLine, label?: PlanLine): Draft {
  return { line, headline: readHeadline(line.text.replace(ARROW, '')), label, details: [], children: [] };
}

/** Hangs each line under the nearest one above that is indented less. One column of difference does not count. */
export function treeByIndentation(lines: readonly PlanLine[]): Tree {
  const root = draftOf(lines[0]!);
  const drafts = [root];
  const statementLines: PlanLine[] = [];
  const labels = new Set<PlanLine>();
  const frames: Frame[] = [{ indent: -Infinity, draft: root }];
  const lastNodeAt = lines.findLastIndex(({ text }) => ARROW.test(text));
  const topIndent = Math.max(root.line.indent + 1, (lines[1]?.indent ?? 0) - 2);
  const frameAbove = ({ indent }: PlanLine): Frame => {
    while (frames.at(-1)!.indent >= indent - 1) frames.pop();
    return frames.at(-1)!;
  };

  lines.forEach((line, index) => {
    if (index === 0) return;
    const { text, indent } = line;
    const last = drafts.at(-1)!;
    const previous = lines[index - 1]!;
    const isAtTop = indent <= topIndent;

    if (
      index > lastNodeAt &&
      (statementLines.length > 0 ||
        isStatementLine(text) ||
        (isAtTop && !isNodeDetail(text) && !SUBPLAN_LABEL.test(text)))
    ) {
      statementLines.push(line);
    } else if (SUBPLAN_LABEL.test(text)) {
      frames.push({ indent, draft: frameAbove(line).draft, label: line });
      labels.add(line);
    } else if (!ARROW.test(text)) {
      // Only Citus goes on with a node's details after its children.
      const isOutdented =
        !isAtTop && indent <= last.line.indent && !isNodeDetail(text) && indent < previous.indent;
      const isUnderHeading = frames.at(-1)!.draft !== last && !frames.at(-1)!.label;
      (isOutdented || isUnderHeading ? frameAbove(line).draft : last).details.push(line);
    } else if (CITUS_HEADING.test(text.replace(ARROW, ''))) {
      frames.push({ indent, draft: frameAbove(line).draft });
    } else {
      const parent = labels.has(previous) ? frames.at(-1)! : frameAbove(line);
      const draft = draftOf(line, parent.label);
      if (parent.label) labels.delete(parent.label);
      parent.draft.children.push(draft);
      drafts.push(draft);
      if (frames.push({ indent, draft }) > 2 * MAX_PLAN_DEPTH) throw tooDeep(line.number);
    }
  });
  return { drafts, statementLines, emptyLabels: [...labels] };
}
