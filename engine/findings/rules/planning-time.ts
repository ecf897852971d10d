import { formatMs, plural } from '../../analysis/quantities.ts';
import { executionMs } from '../../plan/plan.ts';
import { getNumber } from '../../plan/value.ts';
import { setting, type Rule } from '../rule.ts';

/** A session's first statement takes some milliseconds just to read the catalogs. */
const MIN_MS = 15;
const MANY_JOINS = 6;

export const planningTime: Rule = {
  title: 'Planning takes longer than running',
  ignoresStake: true,
  find({ plan, isTimed, whole }) {
    const [planning, execution] = [getNumber(plan.properties, 'Planning Time') ?? 0, executionMs(plan)];
    if (execution === undefined || planning < Math.max(MIN_MS, execution)) return [];
    const joins = plan.nodes.filter(({ type }) => /Join$|^Nested Loop$/.test(type)).length;
    return [
      {
        node: plan.root,
        stake: isTimed ? planning : whole,
        evidence: `Planning takes ${formatMs(planning)} and running ${formatMs(execution)}${joins >= MANY_JOINS ? `, with ${plural(joins, 'join')} to put in order` : ''}.`,
        advice: `Prepare the statement, so that its plan is used again. ${joins >= MANY_JOINS ? 'A lower join_collapse_limit tries fewer join orders.' : 'Many partitions or indexes slow planning down, and so does a new connection.'}`,
        remedies:
          joins >= MANY_JOINS ? [setting('join_collapse_limit', '4'), setting('geqo_threshold', '6')] : [],
      },
    ];
  },
};
