import { TriangleAlert } from 'lucide-react';
import { Component, type ReactNode } from 'react';
import { Placeholder } from './Placeholder.tsx';

interface Props {
  readonly fallback?: ReactNode;
  /** When this changes, the children get another try. */
  readonly retryOn?: unknown;
  readonly children: ReactNode;
}

interface State {
  readonly message?: string;
  readonly retryOn?: unknown;
}

/** Keeps a fault in one part of the page from taking the editor's text with it. */
export class ErrorBoundary extends Component<Props, State> {
  override state: State = {};

  static getDerivedStateFromError(error: unknown) {
    return { message: error instanceof Error ? error.message : String(error) };
  }

  static getDerivedStateFromProps({ retryOn }: Props, state: State): State | null {
    return retryOn === state.retryOn ? null : { retryOn, message: undefined };
  }

  override render() {
    if (this.state.message === undefined) return this.props.children;
    return (
      this.props.fallback ?? (
        <Placeholder icon={TriangleAlert} title="This view could not be drawn" role="alert">
          <p>{this.state.message}</p>
          <p>Try another view. Your text is safe in the editor.</p>
        </Placeholder>
      )
    );
  }
}
