import { Download } from 'lucide-react';
import { writeDocumentFile, type PlanDocument } from '../../engine/share/document.ts';
import '../editor/editor.css';
import { ResultPane } from '../result/ResultPane.tsx';
import '../shell/shell.css';
import { ThemeButton } from '../shell/ThemeButton.tsx';
import { Hotspots } from '../summary/Hotspots.tsx';
import { downloadText } from '../ui/download.ts';
import { Split } from '../ui/Split.tsx';
import './exported-page.css';

/** Every view of one plan, without the editor and without PostgreSQL. */
export function ExportedPage({ document }: { readonly document: PlanDocument }) {
  const scripts = Object.entries({ Query: document.query, Setup: document.setup }).filter(
    ([, sql]) => sql.trim() !== '',
  );
  const side = (
    <section className="column side-pane" aria-label="Query and hotspots">
      <div className="fill scroll exported-sql" role="region" aria-label="SQL" tabIndex={0}>
        {scripts.length === 0 && <p className="muted">This plan came without its query.</p>}
        {scripts.map(([name, sql]) => (
          <section key={name}>
            <h2 className="heading">{name}</h2>
            <pre className="mono">{sql}</pre>
          </section>
        ))}
      </div>
      <Hotspots />
    </section>
  );
  return (
    <div className="column app">
      <header className="header">
        <h1>Planscope</h1>
        <span className="muted">Exported plan</span>
        <span className="spacer" />
        <button
          type="button"
          className="button"
          title="Open that file in Planscope to run the query"
          onClick={() => downloadText('plan.planscope.json', writeDocumentFile(document))}
        >
          <Download className="muted" />
          <span className="wide-only">Planscope file</span>
        </button>
        <ThemeButton />
      </header>
      <main className="column fill">
        <Split main={<ResultPane />} side={side} sideAt="start" sidePercent={25} sideName="query" />
      </main>
    </div>
  );
}
