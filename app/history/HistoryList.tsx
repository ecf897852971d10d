import { Download, History, Upload } from 'lucide-react';
import { useState } from 'react';
import { openFiles } from '../state/actions.ts';
import { useWorkbench } from '../state/workbench.ts';
import { FileButton } from '../ui/FileButton.tsx';
import { Placeholder } from '../ui/Placeholder.tsx';
import { exportHistory, undoRemove, useHistory } from './history.ts';
import { HistoryRow } from './HistoryRow.tsx';

const PAGE = 100;

export function HistoryList() {
  const { entries, deleted, message } = useHistory();
  const fault = useWorkbench((state) => state.historyFault);
  const [search, setSearch] = useState('');
  const [limit, setLimit] = useState(PAGE);
  const words = search.toLowerCase().split(/\s+/);
  const found = (entries ?? []).filter(({ title, excerpt }) => {
    const text = `${title}\n${excerpt}`.toLowerCase();
    return words.every((word) => text.includes(word));
  });
  return (
    <>
      <div className="history-tools">
        <input
          type="search"
          className="field"
          aria-label="Search the history"
          placeholder="Search names, SQL and plans"
          value={search}
          onChange={({ target }) => setSearch(target.value)}
        />
        <FileButton icon={Upload} label="Import" onFiles={openFiles} />
        <button
          type="button"
          className="button"
          disabled={!entries?.length}
          onClick={() => void exportHistory()}
        >
          <Download className="muted" />
          <span className="wide-only">Export all</span>
        </button>
      </div>
      <div className="fill scroll">
        {entries && found.length === 0 && (
          <Placeholder icon={History} title={entries.length === 0 ? 'Nothing here yet' : 'Nothing matches'}>
            <p>Every run and paste is kept here, in this browser only.</p>
          </Placeholder>
        )}
        <ul>
          {found.slice(0, limit).map((entry) => (
            <HistoryRow key={entry.id} entry={entry} />
          ))}
        </ul>
        {found.length > limit && (
          <button type="button" className="button" onClick={() => setLimit(limit + PAGE)}>
            Show more
          </button>
        )}
      </div>
      <div className="history-status" role="status">
        <span className={fault ? undefined : 'clip'}>
          {fault ?? message ?? (deleted[0] && `Deleted “${deleted[0].title}”`)}
        </span>
        {deleted.length > 0 && (
          <button type="button" className="button outlined" onClick={() => void undoRemove()}>
            Undo
          </button>
        )}
      </div>
    </>
  );
}
