import type { Notice, QueryResult } from '../../engine/postgres/connection.ts';
import type { RunError } from '../../engine/postgres/errors.ts';
import type { RunRequest, RunResult } from '../../engine/postgres/run-script.ts';
import type { Table } from '../../engine/postgres/schema.ts';
import type { DatabaseImage } from '../../engine/postgres/session.ts';
import type { DatabaseName } from '../../engine/samples/databases.ts';
import type { Forcing } from '../../engine/trace/advice.ts';
import type { ExecutionMode, ExecutorTrace } from '../../engine/trace/executor-trace.ts';
import type { PlannerTrace } from '../../engine/trace/planner-trace.ts';
import type { Race } from '../../engine/trace/race.ts';
import type { TraceTarget } from '../../engine/trace/target.ts';
import type { Alternative } from '../../engine/trace/why-not.ts';

export type Outcome<Value> = { readonly value: Value } | { readonly error: RunError };

export type Progress =
  | { readonly step: 'download'; readonly loadedBytes: number; readonly totalBytes: number }
  | { readonly step: 'start' | 'setup' };

/** Which database a run needs. */
export interface DatabaseChoice {
  readonly database: DatabaseName;
  readonly setup: string;
}

export interface OpenRequest extends DatabaseChoice {
  readonly folderUrl: string;
  /** The same database with its setup done, from an earlier worker. */
  readonly saved: DatabaseImage | undefined;
  /** Shared memory, so absent on a page that is not cross-origin isolated. */
  readonly cancelFlag: Int32Array | undefined;
}

export interface WorkerApi {
  ping(): Promise<Outcome<true>>;
  holdLock(name: string): Promise<Outcome<true>>;
  open(
    request: OpenRequest,
    report: (progress: Progress) => void,
  ): Promise<Outcome<{ notices: readonly Notice[]; saved: DatabaseImage | undefined }>>;
  explain(request: RunRequest): Promise<Outcome<RunResult>>;
  rows(request: RunRequest, statementStart: number): Promise<Outcome<QueryResult>>;
  tracePlanner(target: TraceTarget): Promise<Outcome<PlannerTrace>>;
  traceExecutor(target: TraceTarget, mode: ExecutionMode): Promise<Outcome<ExecutorTrace>>;
  whyNot(target: TraceTarget, planNodeId: number): Promise<Outcome<Alternative[]>>;
  race(target: TraceTarget, forcing: Forcing): Promise<Outcome<Race>>;
  schema(): Promise<Outcome<readonly Table[]>>;
  reset(): Promise<Outcome<void>>;
}
