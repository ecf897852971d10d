import { Rows3 } from 'lucide-react';
import { plural } from '../../engine/analysis/quantities.ts';
import type { QueryResult } from '../../engine/postgres/connection.ts';
import { PREVIEW_ROWS } from '../../engine/postgres/limits.ts';
import { Answer } from '../result/Answer.tsx';
import type { ViewProps } from '../result/view-props.ts';
import { Placeholder } from '../ui/Placeholder.tsx';
import './rows.css';

function ResultTable({ result: { columns, rows, commandTag } }: { readonly result: QueryResult }) {
  if (columns.length === 0) {
    return (
      <Placeholder icon={Rows3} title={commandTag ?? 'No rows'}>
        <p>
          The statement returns no rows, and what it changed was undone. Add RETURNING to see the rows that it
          writes.
        </p>
      </Placeholder>
    );
  }
  return (
    <>
      <p className="toolbar muted">
        {rows.length > PREVIEW_ROWS ? `The first ${PREVIEW_ROWS} rows` : plural(rows.length, 'row')}, from a
        run of their own.
      </p>
      <div className="fill scroll" role="region" aria-label="Result rows" tabIndex={0}>
        <table className="result-rows mono">
          <thead>
            <tr>
              {columns.map((name, index) => (
                <th key={index}>{name}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.slice(0, PREVIEW_ROWS).map((row, rowIndex) => (
              <tr key={rowIndex}>
                {row.map((value, index) => (
                  <td key={index} className="clip" title={value ?? undefined}>
                    {value ?? <i className="muted">NULL</i>}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </>
  );
}

export function RowsView({ shown: { origin, ask } }: ViewProps) {
  if (!ask) {
    return (
      <Placeholder icon={Rows3} title={`A ${origin ? 'saved' : 'pasted'} plan holds no rows`}>
        <p>Run a query here to see what it returns.</p>
      </Placeholder>
    );
  }
  return (
    <Answer
      ask={ask}
      topic="rows"
      waiting="Fetching the first rows…"
      question={(api, { request, start }) => api.rows(request, start)}
    >
      {(result) => <ResultTable result={result} />}
    </Answer>
  );
}
