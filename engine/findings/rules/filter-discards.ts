import { discardingScans } from '../discarding.ts';
import { indexIdeas } from '../index-ideas.ts';
import { clipped } from '../measures.ts';
import { indexFor, type Rule } from '../rule.ts';

export const filterDiscards: Rule = {
  title: 'Most rows are read and discarded',
  isGeneral: true,
  find: (measures) =>
    discardingScans(measures)
      // A search in a subquery's hashed rows is as good as it gets.
      .filter(({ node, filter }) => !filter.includes('SubPlan') || indexIdeas(node).length > 0)
      .map(({ node, stake, evidence, filter }) => ({
        node,
        stake,
        evidence,
        advice:
          indexIdeas(node).length > 0
            ? `An index that answers ${clipped(filter)} would read only the rows that match.`
            : `No plain index answers ${clipped(filter)}. Add a condition that one can answer, or make this one the WHERE of a partial index.`,
        remedies: [indexFor(node)],
      })),
};
