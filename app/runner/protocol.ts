import type { Remedy } from '../../engine/findings/rule.ts';
import type { DatabaseSummary } from '../../engine/import/build.ts';
import type { CsvChoices, CsvLayout } from '../../engine/import/csv/layout.ts';
import type { PackedScript } from '../../engine/import/packed.ts';
import type { LoadProgress, LoadReport } from '../../engine/import/script.ts';
import type { Inspection } from '../../engine/import/sources.ts';
import type { TestData } from '../../engine/import/test-data/fill.ts';
import type { Notice, QueryResult } from '../../engine/postgres/connection.ts';
import type { RunError } from '../../engine/postgres/errors.ts';
import type { RunRequest, RunResult } from '../../engine/postgres/run-script.ts';
import type { Table } from '../../engine/postgres/schema.ts';
import type { DatabaseImage } from '../../engine/postgres/start.ts';
import type { TimingCost } from '../../engine/postgres/timing-cost.ts';
import type { DatabaseName } from '../../engine/samples/databases.ts';
import type { OwnDatabase } from '../../engine/share/document.ts';
import type { Forcing } from '../../engine/trace/advice.ts';
import type { ExecutionMode, ExecutorTrace } from '../../engine/trace/executor-trace.ts';
import type { PlannerTrace } from '../../engine/trace/planner-trace.ts';
import type { Race } from '../../engine/trace/race.ts';
import type { TraceTarget } from '../../engine/trace/target.ts';
import type { Alternative } from '../../engine/trace/why-not.ts';
import type { Change, Measurement, Trial } from '../../engine/trial/measure.ts';
import type { Proposals } from '../../engine/trial/proposals.ts';
import type { PlannerSetting } from '../../engine/trial/settings.ts';

export type Outcome<Value> = { readonly value: Value } | { readonly error: RunError };

export type Progress =
  | { readonly step: 'download'; readonly loadedBytes: number; readonly totalBytes: number }
  | { readonly step: 'start' | 'setup' | 'store' }
  | LoadProgress;

/** Which database a run needs. */
export interface DatabaseChoice {
  readonly database: DatabaseName;
  /** Takes the place of `database`. */
  readonly own: OwnDatabase | undefined;
  readonly setup: string;
}

export interface OpenRequest extends DatabaseChoice {
  readonly folderUrl: string;
  /** The person's own database, before the setup. */
  readonly base: DatabaseImage | undefined;
  /** The same database with its setup done, from an earlier worker. */
  readonly saved: DatabaseImage | undefined;
  /** Shared memory, so absent on a page that is not cross-origin isolated. */
  readonly cancelFlag: Int32Array | undefined;
}

/** A file to import, with what the person chose for it. */
export interface Source {
  readonly file: Blob;
  readonly name: string;
  readonly encoding?: string;
  readonly choices?: CsvChoices;
  readonly layout?: CsvLayout;
}

export interface InspectedSource extends Inspection {
  readonly isEncodingGuessed: boolean;
}

export interface BuildRequest {
  readonly folderUrl: string;
  /** What the database is made of so far, and the result of that if it is at hand. */
  readonly scripts: readonly PackedScript[];
  readonly image: DatabaseImage | undefined;
  readonly sources: readonly Source[];
  readonly testRows?: number;
}

export interface BuildResult {
  readonly image: DatabaseImage;
  readonly summary: DatabaseSummary;
  readonly added: readonly PackedScript[];
  readonly reports: readonly LoadReport[];
}

export interface WorkerApi {
  ping(): Promise<Outcome<true>>;
  holdLock(name: string): Promise<Outcome<true>>;
  open(
    request: OpenRequest,
    report: (progress: Progress) => void,
  ): Promise<Outcome<{ notices: readonly Notice[]; saved: DatabaseImage | undefined }>>;
  inspect(source: Source): Promise<Outcome<InspectedSource>>;
  build(request: BuildRequest, report: (progress: Progress) => void): Promise<Outcome<BuildResult>>;
  exportFile(scripts: readonly PackedScript[]): Promise<Outcome<Blob>>;
  /** For the open database, which stays as it is. */
  testData(rows: number): Promise<Outcome<TestData>>;
  explain(request: RunRequest): Promise<Outcome<RunResult>>;
  explainOnce(request: RunRequest): Promise<Outcome<RunResult>>;
  rows(request: RunRequest, statementStart: number): Promise<Outcome<QueryResult>>;
  tracePlanner(target: TraceTarget): Promise<Outcome<PlannerTrace>>;
  traceExecutor(target: TraceTarget, mode: ExecutionMode): Promise<Outcome<ExecutorTrace>>;
  whyNot(target: TraceTarget, planNodeId: number): Promise<Outcome<Alternative[]>>;
  race(target: TraceTarget, forcing: Forcing): Promise<Outcome<Race>>;
  proposals(target: TraceTarget, remedies: readonly (readonly Remedy[])[]): Promise<Outcome<Proposals>>;
  measure(target: TraceTarget, change: Change): Promise<Outcome<Measurement>>;
  /** Without the change and with it. */
  trial(target: TraceTarget, change: Change): Promise<Outcome<Trial>>;
  plannerSettings(target: TraceTarget): Promise<Outcome<PlannerSetting[]>>;
  parameterSamples(target: TraceTarget, number: number): Promise<Outcome<string[]>>;
  timingCost(): Promise<Outcome<TimingCost>>;
  schema(): Promise<Outcome<readonly Table[]>>;
  reset(): Promise<Outcome<void>>;
}
