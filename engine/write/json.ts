import type { Scalar } from '../plan/value.ts';
import type { OutputBuilder } from './output.ts';
import type { Place, Syntax } from './structured.ts';

export function jsonScalar(value: Scalar): string {
  return typeof value === 'string' ? JSON.stringify(value) : String(value);
}

export function jsonScalars(values: readonly Scalar[]): string {
  return `[${values.map(jsonScalar).join(', ')}]`;
}

export function jsonSyntax(output: OutputBuilder): Syntax {
  const member = ({ name, depth, isFirst }: Place, text: string): void => {
    if (!isFirst) output.append(',');
    output.add('  '.repeat(depth) + (name === undefined ? '' : `${JSON.stringify(name)}: `) + text);
  };
  return {
    begin: () => output.add('['),
    open: (place, kind) => member(place, kind === 'group' ? '{' : '['),
    close: (place, kind) => output.add('  '.repeat(place.depth) + (kind === 'group' ? '}' : ']')),
    scalar: (place, value) => member(place, jsonScalar(value)),
    scalars: (place, values) => member(place, jsonScalars(values)),
    end: () => output.add(']'),
  };
}
