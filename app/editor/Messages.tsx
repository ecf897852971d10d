import { STATISTICS_ONLY_CODE } from '../../engine/postgres/errors.ts';
import { lineAndColumn } from '../../engine/sql/tokens.ts';
import { planWithoutRunning } from '../state/actions.ts';
import { useDraft } from '../state/draft.ts';
import { useWorkbench, type Problem } from '../state/workbench.ts';
import { ProblemBox } from '../ui/ProblemDetails.tsx';

function place({ mark, code }: Problem): string {
  const at = mark && lineAndColumn(mark.text, mark.span.start);
  const where = at && `${mark.editor === 'setup' ? 'Setup, line' : 'Line'} ${at.line}, column ${at.column}`;
  return [where, code && `SQLSTATE ${code}`].filter(Boolean).join(' · ');
}

export function Messages() {
  const problem = useWorkbench((state) => state.problem);
  const analyzes = useDraft((draft) => draft.options.analyze);
  const notices = useWorkbench((state) => state.notices);
  const isDraftSaved = useWorkbench((state) => state.isDraftSaved);
  const historyFault = useWorkbench((state) => state.historyFault);
  return (
    <div className="messages">
      {problem && problem.kind !== 'cancelled' && (
        <ProblemBox problem={problem}>
          <p className="muted">{place(problem)}</p>
          {problem.code === STATISTICS_ONLY_CODE && problem.mark?.editor === 'query' && analyzes && (
            <button type="button" className="button outlined" onClick={planWithoutRunning}>
              Plan without running
            </button>
          )}
        </ProblemBox>
      )}
      <div role="status">
        {problem?.kind === 'cancelled' && (
          <p className="pane-note">{problem.message} The database is as it was.</p>
        )}
        {!isDraftSaved && (
          <p className="pane-note">The browser did not store this text, so a reload would lose it.</p>
        )}
        {historyFault && <p className="pane-note">{historyFault}</p>}
        {notices.map(({ severity, message }, index) => (
          <p key={index} className="pane-note mono">
            {severity}: {message}
          </p>
        ))}
      </div>
    </div>
  );
}
