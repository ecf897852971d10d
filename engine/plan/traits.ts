import type { Plan } from './plan.ts';
import { Decimal } from './value.ts';

/** From version 18 on, actual rows have two decimals. The same version added "Disabled" to every node. */
export function hasFractionalRows(plan: Plan): boolean {
  return plan.nodes.some(({ properties }) => {
    const rows = properties.get('Actual Rows');
    return properties.has('Disabled') || (rows instanceof Decimal && rows.decimals > 0);
  });
}

export function isVerbose(plan: Plan): boolean {
  return plan.nodes.some(({ properties }) => properties.has('Output') || properties.has('Schema'));
}
