import { inputRange, type Draft } from './draft.ts';

/** The number of inputs to assume where a kind of node allows several. */
function usualInputs(draft: Draft, isLast: boolean): number {
  const [least, most] = inputRange(draft);
  const { type } = draft.headline;
  if (type === 'Result')
    return Number(!isLast && draft.details.some(({ text }) => /^One-Time Filter: (?!false|NULL)/.test(text)));
  if (type.endsWith('Append')) return 2;
  return least > 0 || type.includes('Scan') || isLast ? least : Math.min(1, most);
}

/** Whether the arrows all start in one column though the nodes cannot all be children of the root. */
export function hasLostIndentation(drafts: readonly Draft[]): boolean {
  const [root, ...others] = drafts;
  const indents = others.map(({ line }) => line.indent);
  if (!root || others.length < 2 || indents.some((indent) => Math.abs(indent - indents[0]!) > 1))
    return false;
  const needsInputs = (draft: Draft): boolean =>
    usualInputs(draft, false) > 0 && !draft.headline.type.endsWith('Append');
  const inputs = others.filter((draft) => !draft.label);
  return (
    others.slice(0, -1).some((draft) => needsInputs(draft) && draft.headline.type !== 'Result') ||
    inputs.length > inputRange(root)[1]
  );
}

interface Open {
  readonly draft: Draft;
  inputs: number;
  readonly wanted: number;
}

function cites({ details }: Draft, label: string): boolean {
  return details.some(({ text }) => text.includes(`${label})`) || text.includes(`${label} `));
}

/**
 * Rebuilds a tree from the order of its nodes and the number of inputs that each kind has. That settles it, except
 * for how many inputs an Append has and whose a SubPlan is.
 */
export function rebuildTree(drafts: readonly Draft[]): void {
  const wanted = drafts.map((draft, index) => usualInputs(draft, index === drafts.length - 1));
  // How many whole subtrees start at or after each node.
  const subtreesFrom: number[] = [];
  for (let index = drafts.length - 1, count = 0; index >= 0; index--) {
    count = Math.max(0, count - wanted[index]!) + (drafts[index]!.label ? 0 : 1);
    subtreesFrom[index] = count;
  }

  const path: Open[] = [];
  let owed = 0;
  drafts.forEach((draft, index) => {
    draft.children.length = 0;
    const label = draft.label?.text;
    const isComplete = ({ inputs, wanted: count }: Open): boolean => inputs >= count;
    const lastOpen = path.findLastIndex((open) => !isComplete(open));
    let parentAt = path.length - 1;
    if (label?.startsWith('SubPlan')) {
      // A SubPlan comes after its parent's inputs.
      const citing = path.findLastIndex((open, at) => at > lastOpen && cites(open.draft, label));
      // One that nothing cites is in a select list, which is usually computed last.
      parentAt = citing >= 0 ? citing : Math.min(lastOpen + 1, parentAt);
    } else if (label) {
      // An InitPlan comes before them, so after a finished InitPlan it has the same parent.
      const sibling = path.findLastIndex((open, at) => at > lastOpen && open.draft.label !== undefined);
      const last = path.at(-1)!.draft;
      const isUsedByLast =
        cites(last, label.replace(/ \(returns.*/, '')) ||
        last.details.some(({ text }) => text.endsWith('MinMaxAggregate'));
      if (sibling > 0 && !isUsedByLast) parentAt = sibling - 1;
    } else {
      const takesMore = (open: Open, at: number): boolean =>
        at > lastOpen && open.inputs < inputRange(open.draft)[1] && open.inputs > 0;
      const spare = subtreesFrom[index]! > owed ? path.findLastIndex(takesMore) : -1;
      parentAt = Math.max(spare, lastOpen);
      if (parentAt < 0)
        parentAt = Math.max(
          0,
          path.findLastIndex((open) => open.inputs < inputRange(open.draft)[1]),
        );
    }

    path.length = Math.min(path.length, parentAt + 1);
    const parent = path.at(-1);
    parent?.draft.children.push(draft);
    if (parent && !label && parent.inputs++ < parent.wanted) owed--;
    owed += wanted[index]!;
    path.push({ draft, inputs: 0, wanted: wanted[index]! });
  });
}
