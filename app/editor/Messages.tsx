import { CircleAlert } from 'lucide-react';
import { lineAndColumn } from '../../engine/sql/tokens.ts';
import { useWorkbench, type Problem } from '../state/workbench.ts';

function place({ mark, code }: Problem): string {
  const at = mark && lineAndColumn(mark.text, mark.span.start);
  const where = at && `${mark.editor === 'setup' ? 'Setup, line' : 'Line'} ${at.line}, column ${at.column}`;
  return [where, code && `SQLSTATE ${code}`].filter(Boolean).join(' · ');
}

export function ProblemDetails({ problem }: { readonly problem: Problem }) {
  const parts = Object.entries({ Detail: problem.detail, Hint: problem.hint, Context: problem.context });
  return parts.map(
    ([label, text]) =>
      text && (
        <p key={label}>
          <b>{label}:</b> {text}
        </p>
      ),
  );
}

export function Messages() {
  const problem = useWorkbench((state) => state.problem);
  const notices = useWorkbench((state) => state.notices);
  const isDraftSaved = useWorkbench((state) => state.isDraftSaved);
  const historyFault = useWorkbench((state) => state.historyFault);
  return (
    <div className="messages">
      {problem && problem.kind !== 'cancelled' && (
        <div className="problem" role="alert">
          <CircleAlert />
          <div>
            <p className="problem-message">{problem.message}</p>
            <ProblemDetails problem={problem} />
            <p className="muted">{place(problem)}</p>
          </div>
        </div>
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
