import { useEffect } from 'react';
import { SidePane } from '../editor/SidePane.tsx';
import { ResultPane } from '../result/ResultPane.tsx';
import { openFiles, run } from '../state/actions.ts';
import { Split } from '../ui/Split.tsx';
import { Header } from './Header.tsx';
import './shell.css';
import { onShortcut } from './shortcuts.ts';

function onDrag(event: DragEvent): void {
  if (!event.dataTransfer?.types.includes('Files')) return;
  event.preventDefault();
  event.stopPropagation();
  if (event.type === 'drop') void openFiles([...event.dataTransfer.files]);
}

export function App() {
  useEffect(() => {
    // Captured, so that they work the same inside the editor.
    const listening = new AbortController();
    const options = { capture: true, signal: listening.signal };
    addEventListener('keydown', (event) => onShortcut(event, run), options);
    addEventListener('dragover', onDrag, options);
    addEventListener('drop', onDrag, options);
    return () => listening.abort();
  }, []);

  return (
    <div className="column app">
      <Header />
      <main className="column fill">
        <Split main={<ResultPane />} side={<SidePane />} sideAt="start" sidePercent={29} sideName="editor" />
      </main>
    </div>
  );
}
