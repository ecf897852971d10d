import { openDateQuestion } from '../../engine/import/csv/layout.ts';
import { Segments } from '../ui/Segments.tsx';
import { currentOwn, isNameTaken, startImport, suggestedName, useImport, type Item } from './importing.ts';

function whyNotYet(items: readonly Item[], name: string | undefined): string | undefined {
  if (items.length === 0) return '';
  if (items.some(({ error }) => error)) return 'Take out the file that cannot be read.';
  if (items.some(({ inspected }) => !inspected)) return 'Reading…';
  const layouts = items.flatMap(({ layout }) => layout ?? []);
  if (layouts.some(openDateQuestion)) return 'Say whether the day or the month comes first.';
  if (layouts.some(({ ambiguousNumber }) => ambiguousNumber)) return 'Say how the numbers are written.';
  const isNamed = layouts.every(
    ({ table, columns }) =>
      table !== '' && new Set(['', ...columns.map((column) => column.name)]).size > columns.length,
  );
  if (!isNamed) return 'Give each table a name, and each of its columns another.';
  if (name === '') return 'Give the database a name.';
  return name !== undefined && isNameTaken(name) ? 'There is a database of that name already.' : undefined;
}

export function ImportTarget() {
  const { items, name = suggestedName(items), addsToCurrent } = useImport();
  const current = currentOwn();
  const isNew = !current || !addsToCurrent;
  const obstacle = whyNotYet(items, isNew ? name.trim() : undefined);
  return (
    <footer>
      {current ? (
        <Segments
          label="Import into"
          value={isNew ? 'new' : 'current'}
          segments={[
            { value: 'current', label: `Add to ${current.name}` },
            { value: 'new', label: 'New database' },
          ]}
          onChange={(value) => useImport.setState({ addsToCurrent: value === 'current' })}
        />
      ) : (
        <span className="muted">New database</span>
      )}
      {isNew && (
        <input
          className="field"
          aria-label="Name of the database"
          maxLength={60}
          value={name}
          onChange={({ target }) => useImport.setState({ name: target.value })}
        />
      )}
      <span className="spacer muted" role="status">
        {obstacle}
      </span>
      <button
        type="button"
        className="button primary"
        disabled={obstacle !== undefined}
        onClick={() => void startImport()}
      >
        Import
      </button>
    </footer>
  );
}
