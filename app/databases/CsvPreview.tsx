import { plural } from '../../engine/analysis/quantities.ts';
import { cellValue } from '../../engine/import/csv/cells.ts';
import { openDateQuestion, type CsvColumn, type CsvLayout } from '../../engine/import/csv/layout.ts';
import { COLUMN_TYPES, READERS, type ColumnType } from '../../engine/import/csv/types.ts';
import { useWorkbench } from '../state/workbench.ts';
import { Segments } from '../ui/Segments.tsx';
import { changeLayout, inspect, useImport, type Item } from './importing.ts';

const DELIMITERS: Readonly<Record<string, string>> = { ',': 'commas', ';': 'semicolons', '\t': 'tabs' };
const MARKS = [
  { value: '.', label: '1,234.5' },
  { value: ',', label: '1.234,5' },
] as const;
const LONG_DATE = new Intl.DateTimeFormat('en-GB', { dateStyle: 'long', timeZone: 'UTC' });

function DateQuestion({ id, layout }: { readonly id: string; readonly layout: CsvLayout }) {
  const column = openDateQuestion({ ...layout, dateOrder: undefined });
  if (!column?.ambiguousDate) return null;
  const text = column.ambiguousDate;
  const segments = (['dmy', 'mdy'] as const).map((value) => ({
    value,
    label: LONG_DATE.format(
      new Date(READERS.timestamptz(text, { decimalMark: '.', dateOrder: value })!.slice(0, 10)),
    ),
  }));
  return (
    <div className={layout.dateOrder ? 'csv-options' : 'csv-options caveat warning'}>
      <span>
        In the column <b>{column.name}</b>, <code>{text}</code> is
      </span>
      <Segments
        label="Order of day and month"
        value={layout.dateOrder}
        segments={segments}
        onChange={(dateOrder) => changeLayout(id, { ...layout, dateOrder })}
      />
    </div>
  );
}

function Cell({
  text,
  column,
  layout,
}: {
  readonly text: string;
  readonly column: CsvColumn;
  readonly layout: CsvLayout;
}) {
  const isOpen = openDateQuestion({ ...layout, columns: [column] }) !== undefined;
  const value = isOpen ? text : cellValue(text, column, layout);
  if (value === null) return <td className="muted">NULL</td>;
  return (
    <td
      className={value === undefined ? 'clip misfit' : 'clip'}
      title={value === undefined ? `This is no ${column.type}` : text}
    >
      {value ?? text}
    </td>
  );
}

export function CsvPreview({ item, layout }: { readonly item: Item; readonly layout: CsvLayout }) {
  const {
    table,
    columns,
    preview,
    rowCount,
    delimiter,
    titleRows,
    hasHeader,
    hasTotalsRow,
    decimalMark,
    ambiguousNumber,
  } = layout;
  const addsToCurrent = useImport((state) => state.addsToCurrent);
  const exists = useWorkbench((state) => state.schema?.some(({ name }) => name === table));
  const change = (column: CsvColumn, changes: Partial<CsvColumn>): void =>
    changeLayout(item.id, {
      ...layout,
      columns: columns.map((other) => (other === column ? { ...column, ...changes } : other)),
    });
  return (
    <>
      <div className="csv-options">
        <label className="chips">
          Table
          <input
            className="field mono"
            maxLength={63}
            value={table}
            onChange={({ target }) => changeLayout(item.id, { ...layout, table: target.value })}
          />
        </label>
        <label className="chips">
          <input
            type="checkbox"
            checked={hasHeader}
            onChange={({ target }) =>
              inspect({ ...item, choices: { ...item.choices, hasHeader: target.checked } })
            }
          />
          First row has the names
        </label>
        <Segments
          label="How numbers are written"
          value={ambiguousNumber ? undefined : decimalMark}
          segments={MARKS}
          onChange={(mark) => inspect({ ...item, choices: { ...item.choices, decimalMark: mark } })}
        />
        <span className="muted clip">
          {plural(rowCount, 'row')}
          {columns.length > 1 && `, split at ${DELIMITERS[delimiter] ?? delimiter}`}
          {hasTotalsRow && ', without the totals at the end'}
        </span>
        {(titleRows.length > 0 || item.choices?.hasTitle === false) && (
          <label className="chips clip">
            <input
              type="checkbox"
              checked={titleRows.length > 0}
              onChange={({ target }) =>
                inspect({
                  ...item,
                  choices: { ...item.choices, hasTitle: target.checked ? undefined : false },
                })
              }
            />
            Leave out the title {titleRows.length > 0 && `“${titleRows.join(' ').slice(0, 40)}”`}
          </label>
        )}
      </div>
      {addsToCurrent && exists && (
        <p className="caveat">There is a table of this name. The rows are added to it.</p>
      )}
      {ambiguousNumber && (
        <p className="caveat warning">
          {ambiguousNumber} could have a fraction or thousands. Choose above how the numbers are written.
        </p>
      )}
      <DateQuestion id={item.id} layout={layout} />
      <div className="scroll" role="region" aria-label={`Preview of ${item.name}`} tabIndex={0}>
        <table className="csv-preview">
          <thead>
            <tr>
              {columns.map((column) => (
                <th key={column.index}>
                  <input
                    className="field mono"
                    aria-label={`Name of column ${column.index + 1}`}
                    maxLength={63}
                    value={column.name}
                    onChange={({ target }) => change(column, { name: target.value })}
                  />
                  <select
                    className="field"
                    aria-label={`Type of ${column.name}`}
                    value={column.type}
                    onChange={({ target }) => change(column, { type: target.value as ColumnType })}
                  >
                    {COLUMN_TYPES.map((type) => (
                      <option key={type}>{type}</option>
                    ))}
                  </select>
                </th>
              ))}
            </tr>
          </thead>
          <tbody className="mono">
            {preview.map((cells, row) => (
              <tr key={row}>
                {columns.map((column) => (
                  <Cell key={column.index} text={cells[column.index] ?? ''} column={column} layout={layout} />
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </>
  );
}
