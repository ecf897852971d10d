import { query, queryJson, send } from '../postgres/connection.ts';
import { runnable, runUpTo } from '../postgres/run-script.ts';
import type { Session } from '../postgres/session.ts';
import { probeExecutor, type ExecutedStatement } from '../postgres/wasm/executor-probe.ts';
import { commandOf, explainedWith, type TraceTarget } from './target.ts';
import { WireLog, type WireMessage } from './wire.ts';

/** As a client runs it, with the rows in text or in binary; or under EXPLAIN ANALYZE, without and with SERIALIZE. */
export type ExecutionMode = 'text' | 'binary' | 'analyze' | 'serialize';

export interface ExecutorTrace {
  /** From sending the statement to its answer, with parsing and the commit. */
  readonly totalMs: number;
  readonly commandTag: string | null;
  /** The statement itself, and what runs at its commit. */
  readonly statements: readonly ExecutedStatement[];
  readonly messages: readonly WireMessage[];
}

const TYPE_NAMES = `SELECT coalesce(json_object_agg(oid, format_type(oid, NULL)), '{}') FROM pg_type WHERE oid = ANY ($1::oid[])`;

/** Executes the statement for real. Like any run, that is undone. */
export function traceExecutor(
  session: Session,
  target: TraceTarget,
  mode: ExecutionMode,
): Promise<ExecutorTrace> {
  return session.use(async (machine) => {
    const statement = await runUpTo(machine, target.request, target.start);
    const bare = runnable(statement, target.request);
    const isExplained = mode === 'analyze' || mode === 'serialize';
    const sql = isExplained
      ? explainedWith(statement, target, {
          analyze: true,
          timing: false,
          serialize: mode === 'serialize' ? 'text' : 'none',
        })
      : bare;
    if (commandOf(statement) === 'declare') await query(machine, 'BEGIN');

    const wire = new WireLog();
    let commandTag: string | undefined;
    const timeline = await probeExecutor(machine.internals, async () => {
      ({ commandTag } = await send(machine, sql, {
        keepRows: 0,
        binary: mode === 'binary',
        onBytes: (bytes) => wire.add(bytes),
      }));
    });
    const typeNames = await queryJson<Record<string, string>>(machine, TYPE_NAMES, [
      `{${wire.columns.map(({ type }) => type).join(',')}}`,
    ]);
    return { ...timeline, commandTag: commandTag ?? null, messages: wire.messages(typeNames) };
  });
}
