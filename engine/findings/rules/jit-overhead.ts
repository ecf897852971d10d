import { jitMs } from '../../analysis/overheads.ts';
import { formatMs, plural } from '../../analysis/quantities.ts';
import { getGroup, getNumber } from '../../plan/value.ts';
import { setting, type Rule } from '../rule.ts';

const MIN_SHARE = 0.25;

export const jitOverhead: Rule = {
  title: 'Compiling takes much of the time',
  find({ plan, analysis, whole, isTimed }) {
    // Each process compiles for itself, at the same time, and the plan has their sum.
    const processes = analysis.structure.parallelism.reduce(
      (most, { participants }) => Math.max(most, participants),
      1,
    );
    const stake = Math.min(whole, (jitMs(plan) ?? 0) / processes);
    if (!isTimed || stake < MIN_SHARE * whole) return [];
    const functions = getNumber(getGroup(plan.properties, 'JIT'), 'Functions') ?? 0;
    return [
      {
        node: plan.root,
        stake,
        evidence: `JIT takes ${formatMs(stake)}${processes > 1 ? ' in each process' : ''} for ${plural(functions, 'function')}, of ${formatMs(whole)} in all.`,
        advice: 'Set jit = off for this query, or raise jit_above_cost.',
        remedies: [setting('jit', 'off')],
      },
    ];
  },
};
