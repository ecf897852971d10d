import { Play, Square } from 'lucide-react';
import { whyUnavailable } from '../../engine/sql/options.ts';
import { later } from '../later/later.tsx';
import { run } from '../state/actions.ts';
import { setOption, useDraft } from '../state/draft.ts';
import { cancel } from '../state/run.ts';
import { useWorkbench } from '../state/workbench.ts';
import { RUN_KEYS } from '../ui/platform.ts';

const RunMenu = later('RunMenu', <span className="button primary run-more" />);
const OptionsMenu = later('OptionsMenu');

export function RunBar() {
  const options = useDraft((draft) => draft.options);
  const isRunning = useWorkbench((state) => state.isRunning);
  const hasSelection = useWorkbench((state) => state.tab === 'query' && state.selection !== undefined);
  const unavailable = whyUnavailable(options, 'analyze');
  return (
    <div className="toolbar run-bar">
      <button
        type="button"
        className="button primary run"
        aria-keyshortcuts="Control+Enter Meta+Enter"
        onClick={() => run()}
      >
        <Play fill="currentColor" />
        Run
      </button>
      <RunMenu />
      <label className="button" title={unavailable}>
        <input
          type="checkbox"
          checked={options.analyze === true}
          disabled={unavailable !== undefined}
          onChange={({ target }) => setOption({ analyze: target.checked })}
        />
        Analyze
      </label>
      <OptionsMenu />
      <span className="spacer" />
      {isRunning ? (
        <button type="button" className="button outlined" onClick={cancel}>
          <Square fill="currentColor" />
          Cancel
        </button>
      ) : hasSelection ? (
        <span className="chip notable">Selection only</span>
      ) : (
        <kbd>{RUN_KEYS}</kbd>
      )}
    </div>
  );
}
