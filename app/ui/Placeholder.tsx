import { LoaderCircle, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';

interface Props {
  /** A spinner when absent. */
  readonly icon?: LucideIcon;
  readonly title: string;
  readonly role?: 'alert' | 'status';
  readonly children?: ReactNode;
}

/** A view's empty, loading or error state. */
export function Placeholder({ icon: Icon, title, role, children }: Props) {
  return (
    <div className="placeholder" role={role}>
      {Icon ? <Icon /> : <LoaderCircle className="spinning" />}
      <h2>{title}</h2>
      {children}
    </div>
  );
}
