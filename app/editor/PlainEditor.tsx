import { useLayoutEffect, useRef } from 'react';
import type { Span } from '../../engine/sql/tokens.ts';
import { MAX_TYPED_CHARACTERS, type EditorProps } from './editor-props.ts';

const handovers = new Map<string, Span>();

/** Where the cursor was, if the person was typing here when Monaco arrived. */
export function takeHandover(label: string): Span | undefined {
  const span = handovers.get(label);
  handovers.delete(label);
  return span;
}

/** Takes text from the first moment, and for good if Monaco cannot be loaded. */
export function PlainEditor({ label, placeholder, text, onChange, onSelect }: EditorProps) {
  const area = useRef<HTMLTextAreaElement>(null);
  useLayoutEffect(() => {
    const element = area.current;
    return () => {
      if (element && element === document.activeElement) {
        handovers.set(label, { start: element.selectionStart, end: element.selectionEnd });
      }
    };
  }, [label]);

  const replacedLength = useRef(0);
  return (
    <textarea
      ref={area}
      className="editor plain-editor"
      aria-label={label}
      placeholder={placeholder}
      spellCheck={false}
      value={text}
      onChange={({ target: { value, selectionEnd: end } }) => {
        const length = value.length - text.length + replacedLength.current;
        onChange(
          value,
          length > MAX_TYPED_CHARACTERS ? { start: Math.max(0, end - length), end } : undefined,
        );
      }}
      onBeforeInput={({ currentTarget }) => {
        replacedLength.current = currentTarget.selectionEnd - currentTarget.selectionStart;
      }}
      onSelect={({ currentTarget: { selectionStart: start, selectionEnd: end } }) =>
        onSelect?.(start < end ? { start, end } : undefined)
      }
    />
  );
}
