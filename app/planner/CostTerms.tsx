import { figure } from '../../engine/trace/cost/terms.ts';
import type { TracedNode } from '../../engine/trace/planner-trace.ts';
import { Bar } from '../ui/Bar.tsx';

export function CostTerms({ traced: { cost, startupCost, totalCost } }: { readonly traced: TracedNode }) {
  const remainder = cost?.remainder
    ? [{ name: 'Remainder', formula: 'What these formulas do not explain', cost: cost.remainder }]
    : [];
  return (
    <section className="trace-card" aria-label="Cost, itemized">
      <h2 className="heading">Cost, itemized</h2>
      {!cost && (
        <p className="muted">
          Scans of tables and of most indexes, Sort, Limit, Aggregate and joins are itemized. This node is
          not.
        </p>
      )}
      <table>
        <tbody>
          {[...(cost?.terms ?? []), ...remainder].map((term) => (
            <tr key={term.name}>
              <td>
                {term.name}
                <div className="muted note">{term.formula}</div>
              </td>
              <td className="bar-cell">{term.cost > 0 && <Bar fraction={term.cost / totalCost} />}</td>
              <td>{figure(term.cost)}</td>
            </tr>
          ))}
          <tr>
            <td colSpan={2}>
              <b>PostgreSQL’s total</b>{' '}
              <span className="muted">with {figure(startupCost)} before the first row</span>
            </td>
            <td>
              <b>{figure(totalCost)}</b>
            </td>
          </tr>
        </tbody>
      </table>
      {cost?.note && <p className="muted note">{cost.note}</p>}
    </section>
  );
}
