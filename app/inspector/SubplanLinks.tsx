import type { Analysis } from '../../engine/analysis/analysis.ts';
import { nodeTitle } from '../../engine/plan/naming.ts';
import type { PlanNode } from '../../engine/plan/plan.ts';
import { getText } from '../../engine/plan/value.ts';
import { NodeLinks } from '../ui/NodeLinks.tsx';

const subplanName = (node: PlanNode): string => getText(node.properties, 'Subplan Name') ?? nodeTitle(node);

/** The subplans and CTEs that a node uses, or the nodes that use it. */
export function SubplanLinks({ node, analysis }: { readonly node: PlanNode; readonly analysis: Analysis }) {
  const { users } = analysis.structure;
  const used = [...users].filter(([, nodes]) => nodes.includes(node)).map(([subplan]) => subplan);
  const usedBy = users.get(node) ?? [];
  const guessed = analysis.timing?.charges.filter((charge) => charge.isGuess && charge.payer === node) ?? [];
  if (used.length + usedBy.length + guessed.length === 0) return null;
  return (
    <section>
      <h3 className="heading">{usedBy.length > 0 ? 'Used by' : 'Uses'}</h3>
      <NodeLinks links={usedBy.map((user) => ({ node: user, label: nodeTitle(user) }))} />
      {usedBy.length > 0 && used.length > 0 && <h3 className="heading">Uses</h3>}
      <NodeLinks links={used.map((subplan) => ({ node: subplan, label: subplanName(subplan) }))} />
      {guessed.length > 0 && (
        <p className="muted">
          The plan does not say for certain which node waited for{' '}
          {guessed.map(({ subplan }) => subplanName(subplan)).join(', ')}. This is the likeliest, so that time
          is left out of its self time.
        </p>
      )}
    </section>
  );
}
