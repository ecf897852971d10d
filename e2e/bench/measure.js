export function median(values) {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}

export async function repeat(times, measure) {
  const values = [];
  for (let run = 0; run < times; run++) values.push(await measure());
  return values;
}

/** Prints rows of the same keys as a Markdown table. */
export function printTable(title, rows) {
  const line = (cells) => `| ${cells.join(' | ')} |`;
  const keys = Object.keys(rows[0]);
  console.log(
    [
      `\n## ${title}\n`,
      line(keys),
      line(keys.map(() => '---')),
      ...rows.map((row) => line(Object.values(row))),
    ].join('\n'),
  );
}
