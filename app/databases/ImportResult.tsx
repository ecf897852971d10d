import { CircleCheck, TriangleAlert } from 'lucide-react';
import { formatCount, plural } from '../../engine/analysis/quantities.ts';
import type { LoadReport } from '../../engine/import/script.ts';
import { describeSummary } from './describe.ts';
import { closeImport, undoImport, type Imported } from './importing.ts';
import { showImport } from './opening.ts';

function Report({ report: { name, problems, problemCount, notes } }: { readonly report: LoadReport }) {
  if (problemCount + notes.length === 0) return null;
  return (
    <section className="load-report">
      <h3 className="heading">{name}</h3>
      {notes.map((note) => (
        <p key={note} className="muted">
          {note}
        </p>
      ))}
      {problemCount > 0 && (
        <ol aria-label={`Not loaded from ${name}`}>
          {problems.map(({ line, statement, cause }, index) => (
            <li key={index}>
              <span className="muted">Line {formatCount(line)}</span>
              <span>{cause}</span>
              <code className="muted clip">{statement}</code>
            </li>
          ))}
        </ol>
      )}
      {problemCount > problems.length && (
        <p className="muted">And {formatCount(problemCount - problems.length)} more.</p>
      )}
    </section>
  );
}

export function ImportResult({ imported }: { readonly imported: Imported }) {
  const { database, before, reports } = imported;
  const problemCount = reports.reduce((sum, report) => sum + report.problemCount, 0);
  const isBare = database?.summary.rowCount === 0 && database.summary.statisticsOnlyCount === 0;
  return (
    <>
      <div className="import-outcome" role="status">
        {problemCount > 0 ? <TriangleAlert className="warned" /> : <CircleCheck />}
        <p>
          <b>
            {database
              ? `${database.name}: ${describeSummary(database.summary)}`
              : 'The test data is in the Setup'}
          </b>
          <br />
          <span className="muted">
            {reports.some(({ isCutOff }) => isCutOff)
              ? 'A file is cut off, so rows, keys and indexes may be missing.'
              : problemCount > 0
                ? `${plural(problemCount, 'statement')} could not be loaded. All else was.`
                : 'Everything was loaded.'}
          </span>
        </p>
      </div>
      {database?.fault && <p className="caveat warning">{database.fault}</p>}
      <div className="import-body scroll" role="region" aria-label="Details" tabIndex={0}>
        {reports.map((report, index) => (
          <Report key={index} report={report} />
        ))}
      </div>
      <footer>
        {before && (
          <button type="button" className="button outlined" onClick={() => void undoImport(imported)}>
            Undo
          </button>
        )}
        <span className="spacer" />
        {isBare && (
          <>
            <button
              type="button"
              className="button outlined"
              onClick={() => void showImport({ mode: 'statistics' })}
            >
              Add statistics…
            </button>
            <button
              type="button"
              className="button outlined"
              onClick={() => void showImport({ mode: 'testData' })}
            >
              Fill with test data…
            </button>
          </>
        )}
        <button type="button" className="button primary" onClick={closeImport}>
          Done
        </button>
      </footer>
    </>
  );
}
