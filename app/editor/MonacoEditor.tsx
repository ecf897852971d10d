import { useEffect, useEffectEvent, useRef, useState } from 'react';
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

  // An edit rather than setValue, so that Undo brings back what an example or a file replaced.
  useEffect(() => {
    const model = editor?.getModel();
    if (!editor || !model || text === known.current) return;
    known.current = text;
    editor.pushUndoStop();
    editor.executeEdits(
      'planscope',
      [{ range: model.getFullModelRange(), text }],
      [new monaco.Selection(1, 1, 1, 1)],
    );
    editor.pushUndoStop();
    editor.setScrollTop(0);
  }, [editor, text]);

  useEffect(() => {
    const model = editor?.getModel();
    if (!editor || !model) return;
    const range = error && rangeOf(model, error.span);
    const markers = range
      ? [{ ...range, message: error.message, severity: monaco.MarkerSeverity.Error }]
      : [];
    monaco.editor.setModelMarkers(model, 'planscope', markers);
    if (range) editor.revealPositionInCenterIfOutsideViewport(range.getStartPosition());
  }, [editor, error]);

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
