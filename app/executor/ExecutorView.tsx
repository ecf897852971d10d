import { useState } from 'react';
import type { ExecutionMode } from '../../engine/trace/executor-trace.ts';
import { NeedsRun, Traced } from '../planner/Traced.tsx';
import { Answer } from '../result/Answer.tsx';
import type { ViewProps } from '../result/view-props.ts';
import { Segments } from '../ui/Segments.tsx';
import './executor.css';
import { Life } from './Life.tsx';
import { StructTree } from './StructTree.tsx';
import { Wire } from './Wire.tsx';

const PAGES = [
  { value: 'life', label: 'Execution' },
  { value: 'structs', label: 'PlannedStmt' },
] as const;
type Page = (typeof PAGES)[number]['value'];

const MODES: Readonly<Record<ExecutionMode, string>> = {
  text: 'For a client, rows as text',
  binary: 'For a client, rows in binary',
  analyze: 'Under EXPLAIN ANALYZE',
  serialize: 'Under EXPLAIN (ANALYZE, SERIALIZE)',
};

export function ExecutorView({ shown }: ViewProps) {
  const [page, setPage] = useState<Page>('life');
  const [mode, setMode] = useState<ExecutionMode>('text');
  const { ask } = shown;
  if (!ask) return <NeedsRun shown={shown} subject="the executor’s steps" />;
  return (
    <>
      <div className="toolbar">
        <Segments<Page> label="Part of the executor" value={page} segments={PAGES} onChange={setPage} />
        {page === 'life' && (
          <select
            className="field"
            aria-label="How it is run"
            value={mode}
            onChange={({ target }) => setMode(target.value as ExecutionMode)}
          >
            {Object.entries(MODES).map(([value, label]) => (
              <option key={value} value={value}>
                {label}
              </option>
            ))}
          </select>
        )}
      </div>
      <div className="fill scroll trace" role="region" aria-label="Executor" tabIndex={0}>
        {page === 'life' ? (
          <Answer
            ask={ask}
            topic={`executor ${mode}`}
            waiting="Watching the executor…"
            prompt={shown.origin?.options.analyze ? undefined : 'Execute the statement and watch'}
            question={(api, target) => api.traceExecutor(target, mode)}
          >
            {(trace) => (
              <>
                <Life trace={trace} />
                <Wire trace={trace} />
              </>
            )}
          </Answer>
        ) : (
          <Traced shown={shown} ask={ask}>
            {({ plannedStmt }) => <StructTree root={plannedStmt} />}
          </Traced>
        )}
      </div>
    </>
  );
}
