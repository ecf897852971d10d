import type { Span } from '../../engine/sql/tokens.ts';

export interface EditorProps {
  readonly label: string;
  readonly placeholder: string;
  readonly text: string;
  readonly error: { readonly span: Span; readonly message: string } | undefined;
  readonly highlight: Span | undefined;
  /** `pasted` is where the text stands that a paste put in. */
  onChange(text: string, pasted: Span | undefined): void;
  onSelect?(span: Span | undefined): void;
}

/** More characters than this at once are a paste or a drop, not typing. */
export const MAX_TYPED_CHARACTERS = 8;
