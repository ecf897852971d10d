import { X } from 'lucide-react';
import { Dialog } from 'radix-ui';
import type { ReactNode } from 'react';
import { ErrorBoundary } from './ErrorBoundary.tsx';
import { IconButton } from './IconButton.tsx';

interface Props {
  readonly title: string;
  readonly className: string;
  readonly children: ReactNode;
}

/** An Escape that ends the editing of a field does not also close the sheet. */
function onEscapeKeyDown(event: KeyboardEvent): void {
  if (event.target instanceof Element && event.target.matches('[data-takes-escape]')) event.preventDefault();
}

/** The content of a `Dialog.Root`. */
export function Sheet({ title, className, children }: Props) {
  return (
    <Dialog.Portal>
      <Dialog.Overlay className="overlay" />
      <Dialog.Content
        className={`popup sheet ${className}`}
        aria-describedby={undefined}
        onEscapeKeyDown={onEscapeKeyDown}
      >
        <header>
          <Dialog.Title>{title}</Dialog.Title>
          <Dialog.Close asChild>
            <IconButton icon={X} label="Close" />
          </Dialog.Close>
        </header>
        <ErrorBoundary>{children}</ErrorBoundary>
      </Dialog.Content>
    </Dialog.Portal>
  );
}
