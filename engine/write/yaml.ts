import { jsonScalar, jsonScalars } from './json.ts';
import type { OutputBuilder } from './output.ts';
import type { Place, Syntax } from './structured.ts';

/** PostgreSQL prints names bare. One from elsewhere that YAML would misread is quoted. */
function yamlName(name: string): string {
  return /^[A-Za-z_][\w ./-]*$/.test(name) && !name.endsWith(' ') ? name : JSON.stringify(name);
}

export function yamlSyntax(output: OutputBuilder): Syntax {
  /** A list's member starts on the line of its dash. */
  let afterDash = false;
  const line = ({ name, depth }: Place, text: string): void => {
    const content = (name === undefined ? '- ' : `${yamlName(name)}: `) + text;
    if (afterDash) output.append(content);
    else output.add('  '.repeat(depth - 1) + content);
    afterDash = false;
  };
  return {
    begin() {},
    open(place) {
      line(place, '');
      afterDash = place.name === undefined;
    },
    close() {
      afterDash = false;
    },
    scalar: (place, value) => line(place, jsonScalar(value)),
    scalars(place, values) {
      if (place.name === undefined) return line(place, jsonScalars(values));
      line(place, '');
      for (const value of values) output.add(`${'  '.repeat(place.depth)}- ${jsonScalar(value)}`);
    },
    end() {},
  };
}
