import { TriangleAlert } from 'lucide-react';
import type { ReadWarning } from '../../engine/read/errors.ts';
import { describeLines } from '../../engine/read/read.ts';
import { useDraft } from '../state/draft.ts';
import { lineMark, useWorkbench } from '../state/workbench.ts';

const SHOWN = 5;

function showLine(line: number): void {
  useWorkbench.setState({ tab: 'query', highlight: lineMark(useDraft.getState().query, line) });
}

export function ReadWarnings({ warnings }: { readonly warnings: readonly ReadWarning[] }) {
  return (
    <div role="status">
      {warnings.slice(0, SHOWN).map(({ message, lines }, index) => (
        <p key={index} className="caveat warning">
          <TriangleAlert />
          <span>
            {message}{' '}
            {lines.length > 0 && (
              <button type="button" onClick={() => showLine(lines[0] ?? 1)}>
                See {describeLines(lines)}
              </button>
            )}
          </span>
        </p>
      ))}
      {warnings.length > SHOWN && <p className="caveat warning">And {warnings.length - SHOWN} more.</p>}
    </div>
  );
}
