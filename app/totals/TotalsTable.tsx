import { useState, type ReactNode } from 'react';
import type { PlanNode } from '../../engine/plan/plan.ts';
import { selectNode, usePlans } from '../state/plans.ts';
import { Bar } from '../ui/Bar.tsx';

export interface TotalsRow {
  readonly name: string;
  /** Selected by a click on the name. */
  readonly node?: PlanNode;
  readonly bar?: number;
  readonly cells: readonly string[];
}

interface Props {
  readonly title: string;
  readonly headers: readonly string[];
  readonly rows: readonly TotalsRow[];
  readonly note?: ReactNode;
}

const SHOWN_AT_FIRST = 12;

export function TotalsTable({ title, headers, rows, note }: Props) {
  const selectedId = usePlans((state) => state.selectedId);
  const [limit, setLimit] = useState(SHOWN_AT_FIRST);
  if (rows.length === 0) return null;
  return (
    <section className="totals-card">
      <table aria-label={title}>
        <thead>
          <tr>
            <th className="heading" colSpan={2}>
              {title}
            </th>
            {headers.map((header) => (
              <th key={header}>{header}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.slice(0, limit).map(({ name, node, bar, cells }, index) => (
            <tr key={index} aria-current={node?.id === selectedId}>
              <td className="clip" title={name}>
                {node ? (
                  <button type="button" className="clip" onClick={() => selectNode(node.id)}>
                    {name}
                  </button>
                ) : (
                  name
                )}
              </td>
              <td>{bar !== undefined && <Bar fraction={bar} />}</td>
              {cells.map((cell, at) => (
                <td key={at}>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {rows.length > limit && (
        <button type="button" className="link" onClick={() => setLimit(limit * 5)}>
          {rows.length - limit} more
        </button>
      )}
      {note && <p className="muted">{note}</p>}
    </section>
  );
}
