import { Pencil, Pin, Trash2 } from 'lucide-react';
import { useState } from 'react';
import { formatMs } from '../../engine/analysis/quantities.ts';
import { replaceWithDocument } from '../state/actions.ts';
import { IconButton } from '../ui/IconButton.tsx';
import { getItem, type Entry } from './database.ts';
import { attempt, pin, remove, rename, showHistory } from './history.ts';

const WHEN = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

function open(id: string): Promise<void> {
  return attempt(async () => {
    const item = await getItem(id);
    if (item) replaceWithDocument(item.document);
    showHistory(item === undefined);
  });
}

const selectAll = (input: HTMLInputElement | null): void => {
  input?.focus();
  input?.select();
};

export function HistoryRow({
  entry: { id, title, savedAt, isPinned, hasPlan, executionMs },
}: {
  readonly entry: Entry;
}) {
  const [isRenaming, setRenaming] = useState(false);
  const kind = hasPlan ? 'Not timed' : 'Draft';
  return (
    <li>
      {isRenaming ? (
        <input
          ref={selectAll}
          className="field"
          aria-label="Name"
          defaultValue={title}
          data-takes-escape
          onBlur={({ target }) =>
            void rename(id, target.value.trim() || title).then(() => setRenaming(false))
          }
          onKeyDown={({ key, currentTarget }) => {
            if (key === 'Escape') currentTarget.value = title;
            if (key === 'Escape' || key === 'Enter') currentTarget.blur();
          }}
        />
      ) : (
        <button type="button" className="history-entry" onClick={() => void open(id)}>
          <b className="clip">{title}</b>
          <span className="muted">
            {executionMs === undefined ? kind : formatMs(executionMs)} · {WHEN.format(savedAt)}
          </span>
        </button>
      )}
      <IconButton icon={Pin} label="Pin" aria-pressed={isPinned} onClick={() => void pin(id, !isPinned)} />
      <IconButton icon={Pencil} label="Rename" onClick={() => setRenaming(true)} />
      <IconButton icon={Trash2} label="Delete" onClick={() => void remove(id)} />
    </li>
  );
}
