import type { Format } from '../sql/options.ts';

/** What is between an output's first and last line: the statements of a JSON array or an XML document. */
const inner = (output: string): string =>
  output.slice(output.indexOf('\n') + 1, Math.max(0, output.lastIndexOf('\n')));

/** Makes one document of several EXPLAIN outputs that have the same format. */
export function joinOutputs(outputs: readonly string[], format: Format): string {
  const [first = ''] = outputs;
  if (outputs.length === 1) return first;
  if (format === 'text') return outputs.join('\n\n');
  if (format === 'yaml') return outputs.filter(Boolean).join('\n');
  const bodies = outputs.map(inner).filter(Boolean);
  const lines = first.split('\n');
  return [lines[0], bodies.join(format === 'json' ? ',\n' : '\n'), lines.at(-1)].join('\n');
}
