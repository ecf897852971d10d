/** Analyzed text plans of any size, with consistent times and no two nodes' figures alike. */

const figures = (ms, rows) =>
  `(cost=0.00..${(ms * 90).toFixed(2)} rows=${rows + 3} width=24) (actual time=${(ms / 9).toFixed(3)}..${ms.toFixed(3)} rows=${rows}.00 loops=1)`;

function node(title, details, children, index) {
  const ms = children.reduce((sum, child) => sum + child.ms, 0.2 + ((index * 37) % 101) / 200);
  const hit = children.reduce((sum, child) => sum + child.hit, 1 + (index % 7));
  return {
    ms,
    hit,
    children,
    lines: [`${title}  ${figures(ms, 100 + index)}`, ...details, `Buffers: shared hit=${hit}`],
  };
}

const scan = (table, index) =>
  node(
    `Seq Scan on ${table}`,
    [`Filter: (amount > ${index})`, `Rows Removed by Filter: ${index + 1}`],
    [],
    index,
  );

function print(root) {
  const lines = [];
  const add = ({ lines: [headline, ...details], children }, depth) => {
    lines.push((depth > 0 ? `${' '.repeat(6 * depth - 4)}->  ` : '') + headline);
    for (const detail of details) lines.push(' '.repeat(6 * depth + 2) + detail);
    for (const child of children) add(child, depth + 1);
  };
  add(root, 0);
  return [...lines, 'Planning Time: 1.000 ms', `Execution Time: ${(root.ms + 0.1).toFixed(3)} ms`].join('\n');
}

/** An Append over partitions. */
export function widePlan(nodes) {
  return print(
    node(
      'Append',
      [],
      Array.from({ length: nodes - 1 }, (_, index) => scan(`events_${index}`, index)),
      0,
    ),
  );
}

/** A balanced tree of joins, in which nothing folds. */
export function bushyPlan(nodes) {
  let count = 0;
  const tree = (size) => {
    const index = count++;
    if (size === 1) return scan(`table_${index}`, index);
    if (size === 2) return node('Materialize', [], [tree(1)], index);
    const left = Math.floor((size - 1) / 2);
    return node(
      'Nested Loop',
      [`Join Filter: (a${index}.id = b${index}.id)`],
      [tree(left), tree(size - 1 - left)],
      index,
    );
  };
  return print(tree(nodes));
}

export const SHAPES = { wide: widePlan, bushy: bushyPlan };
