import { CircleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { RunError } from '../../engine/postgres/errors.ts';

export function ProblemDetails({ problem }: { readonly problem: RunError }) {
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

export function ProblemBox({
  problem,
  children,
}: {
  readonly problem: RunError;
  readonly children?: ReactNode;
}) {
  return (
    <div className="problem" role="alert">
      <CircleAlert />
      <div>
        <p className="problem-message">{problem.message}</p>
        <ProblemDetails problem={problem} />
        {children}
      </div>
    </div>
  );
}
