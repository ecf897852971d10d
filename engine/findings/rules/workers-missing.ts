import { formatCount, plural } from '../../analysis/quantities.ts';
import { getNumber } from '../../plan/value.ts';
import { eachNode, type Rule } from '../rule.ts';

export const workersMissing: Rule = {
  title: 'Fewer workers started than were planned',
  find: eachNode((node, measures) => {
    const [planned = 0, launched = Infinity] = ['Workers Planned', 'Workers Launched'].map((name) =>
      getNumber(node.properties, name),
    );
    if (launched >= planned) return undefined;
    return {
      stake: measures.total(node) * (1 - (launched + 1) / (planned + 1)),
      evidence: `${formatCount(launched)} of ${plural(planned, 'planned worker')} started, so ${plural(launched + 1, 'process', 'processes')} did the work of ${formatCount(planned + 1)}.`,
      advice:
        'The server had no workers left, or allows none. Raise max_parallel_workers and max_worker_processes if it has cores to spare.',
    };
  }),
};
