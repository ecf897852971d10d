import type { Span } from '../../engine/sql/tokens.ts';

export interface EditorProps {
  readonly label: string;
  readonly placeholder: string;
  readonly text: string;
  readonly error: { readonly span: Span; readonly message: string } | undefined;
  readonly highlight: Span | undefined;
  /** `isReplacement` tells that a paste took the place of all the text. */
  onChange(text: string, isReplacement: boolean): void;
  onSelect?(span: Span | undefined): void;
}
