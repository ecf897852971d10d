import { useState, type ReactNode } from 'react';

interface Props {
  readonly summary: ReactNode;
  readonly className?: string;
  readonly startsOpen?: boolean;
  children(): ReactNode;
}

/** Renders its content only while it is open, because there can be thousands of them. */
export function Disclosure({ summary, className, startsOpen = false, children }: Props) {
  const [isOpen, setOpen] = useState(startsOpen);
  return (
    <details open={isOpen} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>{summary}</summary>
      {isOpen && <div className={className}>{children()}</div>}
    </details>
  );
}
