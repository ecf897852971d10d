import type { PlanNode } from '../../plan/plan.ts';
import { getText } from '../../plan/value.ts';
import { appendOver, discarding, discardingScans, type Discarding } from '../discarding.ts';
import { indexIdeas } from '../index-ideas.ts';
import { clipped, type Measures } from '../measures.ts';
import { indexFor, type Rule, type Suspicion } from '../rule.ts';

function ofTable(found: Discarding): Suspicion {
  const { node, stake, evidence, filter } = found;
  const searched = getText(node.properties, 'Index Cond') ?? getText(node.properties, 'Recheck Cond');
  return {
    node,
    stake,
    evidence,
    advice:
      indexIdeas(node).length > 0
        ? `An index that answers ${searched ? `both ${clipped(searched)} and ` : ''}${clipped(filter)} would read only the rows that match.`
        : `No plain index answers ${clipped(filter)}. Add a condition that one can answer, or make this one the WHERE of a partial index.`,
    remedies: [indexFor(node)],
    explains: appendOver(found),
  };
}

/** Only a CTE with one reader can take its filter. */
function ofCte(cte: PlanNode, [node, ...others]: readonly PlanNode[], measures: Measures): Suspicion[] {
  const isFence = node?.type === 'CTE Scan' && others.length === 0 && measures.loops(node) === 1;
  const found =
    isFence && !/^(?:Recursive Union|ModifyTable)$/.test(cte.type) && discarding([node], measures);
  if (!found || /SubPlan|InitPlan/.test(found.filter)) return [];
  const advice = `The whole CTE is computed before ${clipped(found.filter)} is tested. Move that condition into it, or write it NOT MATERIALIZED.`;
  return [{ node: found.node, stake: found.stake, evidence: found.evidence, advice }];
}

export const filterDiscards: Rule = {
  title: 'Most rows are read and discarded',
  isGeneral: true,
  find: (measures) => [
    ...discardingScans(measures)
      // A search in a subquery's hashed rows is as good as it gets.
      .filter(({ node, filter }) => !filter.includes('SubPlan') || indexIdeas(node).length > 0)
      .map(ofTable),
    ...[...measures.analysis.structure.users].flatMap(([cte, users]) => ofCte(cte, users, measures)),
  ],
};
