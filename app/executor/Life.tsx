import { formatBytes, formatCount, formatMs, plural } from '../../engine/analysis/quantities.ts';
import type { ExecutedStatement, Phase, PhaseName } from '../../engine/postgres/wasm/executor-probe.ts';
import type { ExecutorTrace } from '../../engine/trace/executor-trace.ts';
import { Disclosure } from '../ui/Disclosure.tsx';

const PURPOSES: Readonly<Record<PhaseName, string>> = {
  Planning: 'Chooses the plan',
  ExecutorStart: 'Sets up each node',
  ExecutorRun: 'Pulls rows through the plan',
  ExecutorFinish: 'Runs AFTER triggers',
  ExecutorEnd: 'Frees the state',
};
const OPEN_DEPTH = 2;
/** A nested statement that takes less of the time starts folded. */
const OPEN_SHARE = 0.15;

interface Scale {
  readonly totalMs: number;
  readonly depth: number;
}

function PhaseRow({
  phase: { name, startMs, ms, calls, statements },
  totalMs,
  depth,
}: Scale & { readonly phase: Phase }) {
  return (
    <>
      <div className="phase">
        <span style={{ paddingLeft: 15 * Math.min(depth, 4) }}>
          {name}
          <span className="muted note">
            {depth === 0 ? PURPOSES[name] : calls > 1 && `×${formatCount(calls)}`}
          </span>
        </span>
        <span className="phase-track" aria-hidden>
          <span
            data-nested={depth > 0 || undefined}
            style={{ left: `${(100 * startMs) / totalMs}%`, width: `${(100 * ms) / totalMs}%` }}
          />
        </span>
        <span>{formatMs(ms)}</span>
      </div>
      {statements.map((statement) => (
        <Nested key={statement.sql} statement={statement} totalMs={totalMs} depth={depth + 1} />
      ))}
    </>
  );
}

const phaseRows = ({ phases }: ExecutedStatement, scale: Scale) =>
  phases.map((phase) => <PhaseRow key={phase.name} phase={phase} {...scale} />);

function Nested({ statement, ...scale }: Scale & { readonly statement: ExecutedStatement }) {
  const { sql, calls, failures, rowsProcessed, plan } = statement;
  const ms = statement.phases.reduce((sum, phase) => sum + phase.ms, 0);
  const summary = (
    <>
      <code className="clip" title={sql}>
        {sql}
      </code>
      <span className="muted figures">
        {formatMs(ms)} · {plural(calls, 'call')} · {plural(rowsProcessed, 'row')}
        {failures > 0 && ` · ${plural(failures, 'error')}`}
      </span>
    </>
  );
  return (
    <div className="nested-statement">
      <Disclosure summary={summary} startsOpen={scale.depth < OPEN_DEPTH && ms > OPEN_SHARE * scale.totalMs}>
        {() => (
          <>
            {plan && (
              <pre className="mono scroll" tabIndex={0}>
                {plan}
              </pre>
            )}
            {phaseRows(statement, scale)}
          </>
        )}
      </Disclosure>
    </div>
  );
}

export function Life({ trace: { statements, totalMs, commandTag } }: { readonly trace: ExecutorTrace }) {
  const [main, ...later] = statements;
  const facts = {
    'Whole exchange': formatMs(totalMs),
    'Rows processed': main && formatCount(main.rowsProcessed),
    'ExecutorState memory': main && formatBytes(main.memoryBytes),
    'Command tag': commandTag,
  };
  return (
    <section className="trace-card" aria-label="Timeline">
      <h2 className="heading">Timeline</h2>
      <dl className="life-facts">
        {Object.entries(facts).map(
          ([label, value]) =>
            value && (
              <div key={label}>
                <dt className="muted note">{label}</dt>
                <dd>{value}</dd>
              </div>
            ),
        )}
      </dl>
      {main && phaseRows(main, { totalMs, depth: 0 })}
      {later.map((statement) => (
        <Nested key={statement.sql} statement={statement} totalMs={totalMs} depth={1} />
      ))}
      <p className="muted note">
        Measured in a run of its own, without timing each node. The gaps are parsing, sending and the commit.
      </p>
    </section>
  );
}
