import type { Scalar } from '../plan/value.ts';
import type { OutputBuilder } from './output.ts';
import type { Syntax } from './structured.ts';

const ESCAPES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '\r': '&#x0d;' };

/** PostgreSQL's rule for element names. The underscore is ours, for a foreign name that XML would refuse. */
export function xmlElement(name: string): string {
  const element = name.replace(/[^\w.-]/g, '-');
  return /^[A-Za-z_]/.test(element) ? element : `_${element}`;
}

function leaf(element: string, value: Scalar): string {
  const text = String(value ?? '').replace(/[&<>\r]/g, (char) => ESCAPES[char] ?? char);
  return `<${element}>${text}</${element}>`;
}

export function xmlSyntax(output: OutputBuilder): Syntax {
  const line = (depth: number, text: string): void => output.add('  '.repeat(depth) + text);
  return {
    begin: () => output.add('<explain xmlns="http://www.postgresql.org/2009/explain">'),
    open: ({ depth, element }) => line(depth, `<${xmlElement(element)}>`),
    close: ({ depth, element }) => line(depth, `</${xmlElement(element)}>`),
    scalar: ({ depth, element }, value) => line(depth, leaf(xmlElement(element), value)),
    scalars({ depth, element }, values) {
      line(depth, `<${xmlElement(element)}>`);
      for (const value of values) line(depth + 1, leaf('Item', value));
      line(depth, `</${xmlElement(element)}>`);
    },
    end: () => output.add('</explain>'),
  };
}
