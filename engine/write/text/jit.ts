import { getGroup, inlineText, type Group } from '../../plan/value.ts';
import type { TextContext } from './context.ts';

function timings(context: TextContext, timing: Group): string {
  const printer = context.printer(timing);
  const parts = [...timing.keys()].map((name) => {
    // From version 17 on, Generation is a group that sets the time for deforming apart.
    const split = getGroup(timing, name);
    if (!split) return `${name} ${printer.print(name)} ms`;
    const { print } = context.printer(split);
    return `${name} ${print('Total')} ms (Deform ${print('Deform')} ms)`;
  });
  return parts.join(', ');
}

export function writeJit(context: TextContext, owner: Group, indent: number): void {
  const jit = getGroup(owner, 'JIT') ?? new Map();
  context.line(indent, 'JIT:');
  for (const name of jit.keys()) {
    const group = getGroup(jit, name);
    let text = context.printer(jit).print(name);
    if (group && name === 'Timing') text = timings(context, group);
    else if (group) text = [...group].map(([option, on]) => `${option} ${inlineText(on)}`).join(', ');
    context.line(indent + 1, `${name}: ${text}`);
  }
}
