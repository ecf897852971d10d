import { TriangleAlert } from 'lucide-react';
import { useState } from 'react';
import { isStatisticsResult } from '../../engine/import/file-signs.ts';
import {
  SCHEMA_COMMAND,
  STATISTICS_COMMAND,
  STATISTICS_QUERY,
} from '../../engine/import/statistics/query.ts';
import { CopyButton } from '../ui/CopyButton.tsx';
import { Disclosure } from '../ui/Disclosure.tsx';
import { addFiles } from './importing.ts';

function Command({ text }: { readonly text: string }) {
  return (
    <div className="command">
      <code>{text}</code>
      <CopyButton text={() => text} />
    </div>
  );
}

export function ProductionSteps() {
  const [pasteCount, setPasteCount] = useState(0);
  const take = (text: string): void => {
    addFiles([
      new File([text], isStatisticsResult(text) ? 'Pasted statistics' : `Pasted SQL ${pasteCount + 1}`),
    ]);
    setPasteCount(pasteCount + 1);
  };
  return (
    <div className="production">
      <p>
        With a server’s schema and statistics, its tables are planned here at their real size, without any of
        their rows.
      </p>
      <ol>
        <li>
          <b>Dump the schema.</b>
          <Command text={SCHEMA_COMMAND} />
        </li>
        <li>
          <b>Run this query there.</b> It only reads, needs no superuser, and works on PostgreSQL 13 and
          later.
          <div className="command">
            <Disclosure summary="Show the query">
              {() => (
                <pre className="mono scroll" role="region" aria-label="Statistics query" tabIndex={0}>
                  {STATISTICS_QUERY}
                </pre>
              )}
            </Disclosure>
            <CopyButton label="Copy the query" text={() => STATISTICS_QUERY} />
          </div>
        </li>
        <li>
          <b>Add the dump and the result below</b>, as files or pasted.
          <textarea
            className="field mono"
            aria-label="Paste the result or the schema"
            placeholder="Click here and paste"
            rows={1}
            value=""
            onChange={() => {}}
            onPaste={({ clipboardData }) => take(clipboardData.getData('text'))}
          />
        </li>
      </ol>
      <p className="muted">
        From PostgreSQL 18 on, this one file does too, without the server’s planner settings:
      </p>
      <Command text={STATISTICS_COMMAND} />
      <p className="caveat warning">
        <TriangleAlert />
        Statistics contain sample values: each column’s most common ones and its histogram. Treat them like
        the data itself.
      </p>
    </div>
  );
}
