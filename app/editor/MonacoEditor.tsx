import { useEffect, useEffectEvent, useRef, useState } from 'react';
import { hasFigures } from '../../engine/read/signs.ts';
import type { Span } from '../../engine/sql/tokens.ts';
import { MAX_TYPED_CHARACTERS, type EditorProps } from './editor-props.ts';
import { LANGUAGE, monaco } from './monaco.ts';
import { takeHandover } from './PlainEditor.tsx';

type Editor = monaco.editor.IStandaloneCodeEditor;

const OPTIONS: monaco.editor.IStandaloneEditorConstructionOptions = {
  automaticLayout: true,
  fontFamily: '"JetBrains Mono", ui-monospace, monospace',
  fontSize: 12.5,
  lineHeight: 20,
  lineNumbersMinChars: 3,
  lineDecorationsWidth: 10,
  padding: { top: 10, bottom: 10 },
  minimap: { enabled: false },
  folding: false,
  wordWrapBreakAfterCharacters: ' \t,',
  scrollBeyondLastLine: false,
  overviewRulerLanes: 0,
  renderLineHighlight: 'none',
  guides: { indentation: false },
  scrollbar: {
    verticalScrollbarSize: 8,
    horizontalScrollbarSize: 8,
    useShadows: false,
    alwaysConsumeMouseWheel: false,
  },
  wordWrap: 'on',
  wrappingIndent: 'indent',
  wordBasedSuggestions: 'off',
  acceptSuggestionOnEnter: 'smart',
  fixedOverflowWidgets: true,
  unusualLineTerminators: 'off',
  editContext: false,
};

function rangeOf(model: monaco.editor.ITextModel, { start, end }: Span): monaco.Range {
  return monaco.Range.fromPositions(model.getPositionAt(start), model.getPositionAt(end));
}

/** An edit rather than setValue, so that Undo brings back what an example, a file or a plan replaced. */
function replaceText(editor: Editor, text: string): void {
  const range = editor.getModel()!.getFullModelRange();
  editor.pushUndoStop();
  editor.executeEdits('planscope', [{ range, text }], [new monaco.Selection(1, 1, 1, 1)]);
  editor.pushUndoStop();
  editor.setScrollPosition({ scrollTop: 0, scrollLeft: 0 });
}

/** The editor takes a while over more text than this, and the plan should not wait for it. */
const SLOW_CHARACTERS = 20_000;

/** Returns a function that calls it off. */
function afterPaint(work: () => void): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const frame = requestAnimationFrame(() => (timer = setTimeout(work, 50)));
  return () => {
    cancelAnimationFrame(frame);
    clearTimeout(timer);
  };
}

export default function MonacoEditor(props: EditorProps) {
  const { label, placeholder, text, error, highlight } = props;
  const container = useRef<HTMLDivElement>(null);
  const [editor, setEditor] = useState<Editor>();
  /** The text that the model and the store last agreed on. */
  const known = useRef(text);

  const onEdit = useEffectEvent(
    (model: monaco.editor.ITextModel, event: monaco.editor.IModelContentChangedEvent) => {
      const value = model.getValue();
      if (value === known.current) return;
      known.current = value;
      const [change] = event.changes;
      const isPaste =
        change &&
        event.changes.length === 1 &&
        change.text.length > MAX_TYPED_CHARACTERS &&
        !event.isUndoing &&
        !event.isRedoing;
      props.onChange(
        value,
        isPaste ? { start: change.rangeOffset, end: change.rangeOffset + change.text.length } : undefined,
      );
    },
  );
  const onSelect = useEffectEvent((model: monaco.editor.ITextModel, selection: monaco.Selection) => {
    const [start, end] = [
      model.getOffsetAt(selection.getStartPosition()),
      model.getOffsetAt(selection.getEndPosition()),
    ];
    props.onSelect?.(start < end ? { start, end } : undefined);
  });

  useEffect(() => {
    const model = monaco.editor.createModel(known.current, LANGUAGE);
    model.setEOL(monaco.editor.EndOfLineSequence.LF);
    model.updateOptions({ tabSize: 2 });
    const created = monaco.editor.create(container.current!, {
      ...OPTIONS,
      model,
      ariaLabel: label,
      placeholder,
    });
    created.onDidChangeModelContent((event) => onEdit(model, event));
    created.onDidChangeCursorSelection(({ selection }) => onSelect(model, selection));
    created.addAction({
      id: 'planscope.leave',
      label: 'Leave the editor',
      keybindings: [monaco.KeyCode.Escape],
      // Tab indents here, so the keyboard needs another way out.
      precondition: '!suggestWidgetVisible && !findWidgetVisible && !editorHasMultipleSelections',
      run: () => document.querySelector<HTMLElement>('.run-bar button')?.focus(),
    });
    const typing = takeHandover(label);
    if (typing) {
      created.setSelection(rangeOf(model, typing));
      created.focus();
    }
    setEditor(created);
    return () => {
      created.dispose();
      model.dispose();
    };
  }, [label, placeholder]);

  const [shownText, setShownText] = useState(text);
  useEffect(() => {
    if (!editor) return undefined;
    const show = (): void => {
      // A plan's indentation is its tree, and wrapping would scramble that.
      editor.updateOptions({ wordWrap: hasFigures(text) ? 'off' : 'on' });
      if (text !== known.current) replaceText(editor, (known.current = text));
      setShownText(text);
    };
    const isSlow = text !== known.current && text.length > SLOW_CHARACTERS;
    return isSlow ? afterPaint(show) : show();
  }, [editor, text]);
  const isCurrent = shownText === text;

  useEffect(() => {
    const model = editor?.getModel();
    if (!editor || !model || !isCurrent) return;
    const range = error && rangeOf(model, error.span);
    const markers = range
      ? [{ ...range, message: error.message, severity: monaco.MarkerSeverity.Error }]
      : [];
    monaco.editor.setModelMarkers(model, 'planscope', markers);
    if (range) editor.revealPositionInCenterIfOutsideViewport(range.getStartPosition());
  }, [editor, error, isCurrent]);

  useEffect(() => {
    const model = editor?.getModel();
    if (!editor || !model || !highlight) return undefined;
    const range = rangeOf(model, highlight);
    const lit = editor.createDecorationsCollection([{ range, options: { className: 'lit-statement' } }]);
    editor.revealPositionInCenterIfOutsideViewport(range.getStartPosition());
    return () => lit.clear();
  }, [editor, highlight]);

  return <div ref={container} className="editor" />;
}
