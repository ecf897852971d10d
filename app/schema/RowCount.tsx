import { useState } from 'react';
import { formatCompact, formatCount } from '../../engine/analysis/quantities.ts';
import { hasRowCount, readRowCount, withRowCount } from '../../engine/import/row-count.ts';
import type { Table } from '../../engine/postgres/schema.ts';
import { changeSetup } from '../state/actions.ts';
import { useDraft } from '../state/draft.ts';

const FACTORS = [10, 100];
const MAX_TABLE_BYTES = 2 ** 44;

/** "What at 100 times the size?" The answer is a line in the Setup, so that it is shared and can be taken back. */
export function RowCount({ table: { sqlName, estimatedRows, bytes } }: { readonly table: Table }) {
  const setup = useDraft((draft) => draft.setup);
  const isReceived = useDraft((draft) => draft.isReceived);
  const [text, setText] = useState(formatCount(estimatedRows ?? 0));
  const [refusal, setRefusal] = useState<string>();
  if (!estimatedRows || isReceived) return null;
  const planWith = (rows: number | undefined): void => {
    const most = Math.floor((0.99 * MAX_TABLE_BYTES * estimatedRows) / bytes);
    if (rows !== undefined && rows > most)
      setRefusal(`A table ends at 16 TB, which is about ${formatCompact(most)} of these rows.`);
    else changeSetup(withRowCount(setup, sqlName, rows));
  };
  return (
    <form
      className="row-count"
      onSubmit={(event) => {
        event.preventDefault();
        const rows = readRowCount(text);
        if (rows) planWith(rows);
        else setRefusal('Give a number of rows, such as 2,500,000 or 2.5M.');
      }}
    >
      <input
        className="field"
        aria-label={`Rows of ${sqlName}`}
        value={text}
        onChange={({ target }) => setText(target.value)}
      />
      <button type="submit" className="chip">
        Set rows
      </button>
      {FACTORS.map((factor) => (
        <button key={factor} type="button" className="chip" onClick={() => planWith(estimatedRows * factor)}>
          × {factor}
        </button>
      ))}
      {hasRowCount(setup, sqlName) && (
        <button type="button" className="chip" onClick={() => planWith(undefined)}>
          Reset
        </button>
      )}
      {refusal && <p role="alert">{refusal}</p>}
    </form>
  );
}
