import { useLayoutEffect, useRef } from 'react';
import type { Span } from '../../engine/sql/tokens.ts';
import type { EditorProps } from './editor-props.ts';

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

  const replacesAll = useRef(false);
  return (
    <textarea
      ref={area}
      className="editor plain-editor"
      aria-label={label}
      placeholder={placeholder}
      spellCheck={false}
      value={text}
      onPaste={({ currentTarget: { selectionStart, selectionEnd } }) => {
        replacesAll.current = selectionEnd - selectionStart === text.length;
      }}
      onChange={({ target }) => {
        onChange(target.value, replacesAll.current);
        replacesAll.current = false;
      }}
      onSelect={({ currentTarget: { selectionStart: start, selectionEnd: end } }) =>
        onSelect?.(start < end ? { start, end } : undefined)
      }
    />
  );
}
