import { Database, Download, Trash2 } from 'lucide-react';
import { useState } from 'react';
import { formatBytes } from '../../engine/analysis/quantities.ts';
import { totalCharacters } from '../../engine/import/packed.ts';
import { asRunError, type RunError } from '../../engine/postgres/errors.ts';
import { chooseDatabase } from '../state/actions.ts';
import { download } from '../ui/download.ts';
import { Placeholder } from '../ui/Placeholder.tsx';
import { ProblemBox } from '../ui/ProblemDetails.tsx';
import { onOwnWorker } from './building.ts';
import { saveDatabase, useDatabases, type ListedDatabase } from './databases.ts';
import { describeSummary } from './describe.ts';
import { currentOwn, isNameTaken } from './importing.ts';
import { forgetSetup } from './setups.ts';

async function remove({ id }: ListedDatabase): Promise<void> {
  if (currentOwn()?.id === id) chooseDatabase('empty');
  await saveDatabase(id, () => undefined);
  forgetSetup(id);
}

function Row({ database }: { readonly database: ListedDatabase }) {
  const { id, name, summary, scripts, fault } = database;
  const [state, setState] = useState<'deleting' | 'exporting'>();
  const [error, setError] = useState<RunError>();
  const save = (): void => {
    setState('exporting');
    void onOwnWorker((api) => api.exportFile(scripts))
      .then(
        (file) => download(`${name}.sql`, file),
        (thrown: unknown) => setError(asRunError(thrown)),
      )
      .finally(() => setState(undefined));
  };
  const rename = (input: HTMLInputElement): void => {
    const typed = input.value.trim();
    const isTaken = isNameTaken(typed, id);
    setError(
      isTaken ? { kind: 'engine', message: `There is a database called “${typed}” already.` } : undefined,
    );
    if (typed === '' || isTaken) input.value = name;
    else if (typed !== name) void saveDatabase(id, (current) => current && { ...current, name: typed });
  };
  return (
    <li aria-label={name}>
      <input
        key={name}
        className="field"
        aria-label="Name"
        maxLength={60}
        defaultValue={name}
        onBlur={({ target }) => rename(target)}
        onKeyDown={({ key, currentTarget }) => key === 'Enter' && currentTarget.blur()}
      />
      {state === 'deleting' ? (
        <span className="chips">
          <button type="button" className="button outlined danger" onClick={() => void remove(database)}>
            Delete for good
          </button>
          <button type="button" className="button" onClick={() => setState(undefined)}>
            Keep
          </button>
        </span>
      ) : (
        <span className="chips">
          <button type="button" className="button" disabled={state === 'exporting'} onClick={save}>
            <Download className="muted" />
            Export
          </button>
          <button type="button" className="button" onClick={() => setState('deleting')}>
            <Trash2 className="muted" />
            Delete
          </button>
        </span>
      )}
      <p className="muted">
        {describeSummary(summary)} · {formatBytes(totalCharacters(scripts))} of SQL from{' '}
        {scripts.map((script) => script.name).join(', ')}
      </p>
      {fault && <p className="caveat warning">{fault}</p>}
      {error && <ProblemBox problem={error} />}
    </li>
  );
}

export default function DatabaseList() {
  const list = useDatabases((state) => state.list);
  if (list.length === 0) return <Placeholder icon={Database} title="No databases of your own" />;
  return (
    <>
      <p className="muted">They are kept in this browser only. An export is plain SQL.</p>
      <ul>
        {list.map((database) => (
          <Row key={database.id} database={database} />
        ))}
      </ul>
    </>
  );
}
