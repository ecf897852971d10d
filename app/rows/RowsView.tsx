import { CircleAlert, Rows3 } from 'lucide-react';
import { useEffect, useState } from 'react';
import { plural } from '../../engine/analysis/quantities.ts';
import type { QueryResult } from '../../engine/postgres/connection.ts';
import { asRunError } from '../../engine/postgres/errors.ts';
import { PREVIEW_ROWS } from '../../engine/postgres/limits.ts';
import { ProblemDetails } from '../editor/Messages.tsx';
import type { ViewProps } from '../result/view-props.ts';
import type { Outcome } from '../runner/protocol.ts';
import { Placeholder } from '../ui/Placeholder.tsx';
import './rows.css';

type FetchRows = () => Promise<QueryResult>;

const CELL_CHARACTERS = 500;
const fetched = new WeakMap<FetchRows, Promise<Outcome<QueryResult>>>();

function rowsOf(fetchRows: FetchRows): Promise<Outcome<QueryResult>> {
  const outcome =
    fetched.get(fetchRows) ??
    fetchRows().then(
      (value) => ({ value }),
      (thrown: unknown) => {
        fetched.delete(fetchRows);
        return { error: asRunError(thrown) };
      },
    );
  fetched.set(fetchRows, outcome);
  return outcome;
}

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
                  <td key={index} className="clip" title={value?.slice(0, CELL_CHARACTERS)}>
                    {value?.slice(0, CELL_CHARACTERS) ?? <i className="muted">NULL</i>}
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

function FetchedRows({ fetchRows }: { readonly fetchRows: FetchRows }) {
  const [outcome, setOutcome] = useState<Outcome<QueryResult>>();
  const isWaiting = outcome === undefined;
  useEffect(() => {
    if (isWaiting) void rowsOf(fetchRows).then(setOutcome);
  }, [fetchRows, isWaiting]);

  if (!outcome) return <Placeholder title="Fetching the first rows…" role="status" />;
  if ('value' in outcome) return <ResultTable result={outcome.value} />;
  return (
    <Placeholder icon={CircleAlert} title={outcome.error.message} role="alert">
      <ProblemDetails problem={outcome.error} />
      <button type="button" className="button outlined" onClick={() => setOutcome(undefined)}>
        Try again
      </button>
    </Placeholder>
  );
}

export function RowsView({ shown: { origin } }: ViewProps) {
  if (origin?.fetchRows) return <FetchedRows fetchRows={origin.fetchRows} />;
  return (
    <Placeholder icon={Rows3} title={`A ${origin ? 'saved' : 'pasted'} plan holds no rows`}>
      <p>Run a query here to see what it returns.</p>
    </Placeholder>
  );
}
