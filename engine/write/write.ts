import type { Plan } from '../plan/plan.ts';
import type { Format } from '../sql/options.ts';
import { jsonSyntax } from './json.ts';
import { OutputBuilder, type Output } from './output.ts';
import { writeStructured } from './structured.ts';
import { writeText } from './text/statement.ts';
import { xmlSyntax } from './xml.ts';
import { yamlSyntax } from './yaml.ts';

const SYNTAXES = { json: jsonSyntax, yaml: yamlSyntax, xml: xmlSyntax };

/** A text plan stays as its own version of PostgreSQL printed it, with whatever an extension added. */
function copySource({ source: { text, lineNodeIds } }: Plan, output: OutputBuilder): boolean {
  if (lineNodeIds)
    text.split('\n').forEach((line, index) => output.within(lineNodeIds[index], () => output.add(line)));
  return lineNodeIds !== undefined;
}

/** Writes plans as PostgreSQL 19 prints them. */
export function writePlans(plans: readonly Plan[], format: Format): Output {
  const output = new OutputBuilder();
  if (format !== 'text') writeStructured(plans, SYNTAXES[format](output), output);
  else {
    plans.forEach((plan, index) => {
      if (index > 0) output.add('');
      if (!copySource(plan, output)) writeText(plan, output);
    });
  }
  return output;
}

export function plansToString(plans: readonly Plan[], format: Format): string {
  return writePlans(plans, format).lines.join('\n');
}
