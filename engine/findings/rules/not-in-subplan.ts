import { formatCount } from '../../analysis/quantities.ts';
import { getNumber, getText } from '../../plan/value.ts';
import { eachNode, setting, workMemFor, type Rule } from '../rule.ts';

/** `NOT (ANY (a = (SubPlan 1).col1))` from version 17 on, and `NOT (SubPlan 1)` before. A hashed one says so. */
const NOT_IN = /NOT \((?:ANY \(.{1,200}?\((SubPlan \w+)\)\.col1|(SubPlan \d+)\))/;
const ENTRY_OVERHEAD_BYTES = 48;

export const notInSubplan: Rule = {
  title: 'NOT IN searches its list again for every row',
  find: eachNode((node, measures) => {
    const tests = ['Filter', 'Join Filter'].map((name) => getText(node.properties, name) ?? '').join(' ');
    const [, newName, oldName] = (tests.includes('SubPlan') && NOT_IN.exec(tests)) || [];
    const list = node.children.find(
      ({ properties }) => getText(properties, 'Subplan Name') === (newName ?? oldName ?? ''),
    );
    // Old versions print NOT EXISTS in the same way, but never keep its rows.
    if (!list || (oldName && list.type !== 'Materialize')) return undefined;
    const rows = measures.planned(list);
    const memory = workMemFor(
      rows * ((getNumber(list.properties, 'Plan Width') ?? 8) + ENTRY_OVERHEAD_BYTES),
    );
    const isKept = list.type === 'Materialize';
    return {
      stake: Math.min(measures.total(node), measures.self(node) + measures.total(list)),
      evidence: `The list of an estimated ${formatCount(rows)} rows is not hashed, so it is searched from its start${measures.wasRun ? ` ${formatCount(measures.loops(list))} times` : ' for every row'}.`,
      advice: `Write NOT EXISTS, which becomes an anti join; it differs only where a value is NULL.${isKept ? ` A work_mem of ${memory} would let the list be hashed.` : ''}`,
      remedies: isKept ? [setting('work_mem', memory)] : [],
      explains: [list],
    };
  }),
};
