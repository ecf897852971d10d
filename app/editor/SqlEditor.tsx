import { lazy, Suspense, useMemo, type ClipboardEvent } from 'react';
import { whenCalm } from '../later/calm.ts';
import { editText, refusePaste, takePastedPlan } from '../state/actions.ts';
import { useDraft } from '../state/draft.ts';
import { useWorkbench, type EditorName, type Mark } from '../state/workbench.ts';
import { ErrorBoundary } from '../ui/ErrorBoundary.tsx';
import type { EditorProps } from './editor-props.ts';
import { PlainEditor } from './PlainEditor.tsx';

const MonacoEditor = lazy(() => whenCalm().then(() => import('./MonacoEditor.tsx')));

const WORDING = {
  query: { label: 'Query editor', placeholder: 'Paste a query or a plan.' },
  setup: { label: 'Setup editor', placeholder: 'CREATE TABLE …; INSERT …; ANALYZE;' },
};

function onPaste(name: EditorName, event: ClipboardEvent): void {
  const isInText = event.target instanceof Element && event.target.matches('.inputarea, .plain-editor');
  if (!isInText) return;
  const text = event.clipboardData.getData('text/plain');
  const isDealtWith = refusePaste(text) || (name === 'query' && takePastedPlan(text));
  if (!isDealtWith) return;
  event.preventDefault();
  event.stopPropagation();
}

export function SqlEditor({ name }: { readonly name: EditorName }) {
  const text = useDraft((draft) => draft[name]);
  const problem = useWorkbench((state) => state.problem);
  const highlight = useWorkbench((state) => state.highlight);
  const holds = (mark: Mark | undefined): mark is Mark => mark?.editor === name && mark.text === text;
  const errorSpan = holds(problem?.mark) ? problem.mark.span : undefined;
  const message = problem?.message ?? '';

  const props: EditorProps = {
    ...WORDING[name],
    text,
    error: useMemo(() => errorSpan && { span: errorSpan, message }, [errorSpan, message]),
    highlight: holds(highlight) ? highlight.span : undefined,
    onChange: (value, pasted) => editText(name, value, pasted),
    onSelect: name === 'query' ? (selection) => useWorkbench.setState({ selection }) : undefined,
  };
  const plain = <PlainEditor {...props} />;
  return (
    <div className="fill editor-frame" onPasteCapture={(event) => onPaste(name, event)}>
      <ErrorBoundary fallback={plain}>
        <Suspense fallback={plain}>
          <MonacoEditor {...props} />
        </Suspense>
      </ErrorBoundary>
    </div>
  );
}
