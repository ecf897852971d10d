import { proxy, type Remote } from 'comlink';
import type { Notice } from '../../engine/postgres/connection.ts';
import { CANCELLED, RunFailure } from '../../engine/postgres/errors.ts';
import type { DatabaseImage } from '../../engine/postgres/start.ts';
import type { OwnDatabase } from '../../engine/share/document.ts';
import type { DatabaseChoice, Outcome, Progress, WorkerApi } from './protocol.ts';
import { engineFolderUrl, WorkerHandle } from './worker-handle.ts';

export interface RunnerEvents {
  /** Undefined once the start is over, however it ended. */
  onProgress(progress: Progress | undefined): void;
  onSetupDone(notices: readonly Notice[]): void;
  imageOf(
    own: OwnDatabase,
    report: (progress: Progress) => void,
    signal: AbortSignal,
  ): Promise<DatabaseImage>;
}

/** How long PostgreSQL gets to stop by itself. A query that never reads the clock does not see the flag. */
const GRACE_MS = 400;

const sameChoice = (a: DatabaseChoice | undefined, b: DatabaseChoice): boolean =>
  a?.database === b.database && a.own?.revision === b.own?.revision && a.setup.trim() === b.setup.trim();

/** Runs one job at a time on a worker, and replaces the worker when it has to. */
export class Runner {
  readonly #events: RunnerEvents;
  readonly #cancelFlag = crossOriginIsolated ? new Int32Array(new SharedArrayBuffer(4)) : undefined;
  #worker: WorkerHandle | undefined;
  #opened: DatabaseChoice | undefined;
  #saved: { choice: DatabaseChoice; image: DatabaseImage } | undefined;
  #queue: Promise<unknown> = Promise.resolve();
  #progress: Progress | undefined;

  constructor(events: RunnerEvents) {
    this.#events = events;
  }

  /** Rejects with a RunFailure. On `signal` it rejects at once, and the worker is stopped behind it. */
  submit<Value>(
    choice: DatabaseChoice,
    send: (api: Remote<WorkerApi>) => Promise<Outcome<Value>>,
    signal: AbortSignal,
  ): Promise<Value> {
    const job = this.#queue.then(() => this.#run(choice, send, signal));
    this.#queue = job.catch(() => {}).then(() => this.#tidyUp());
    return new Promise((resolve, reject) => {
      const onAbort = (): void => reject(new RunFailure(CANCELLED));
      signal.addEventListener('abort', onAbort, { once: true });
      void job.then(resolve, reject).finally(() => signal.removeEventListener('abort', onAbort));
    });
  }

  /** For a question that any database can answer, and that is not worth opening one for. */
  async whenOpen<Value>(
    send: (api: Remote<WorkerApi>) => Promise<Outcome<Value>>,
  ): Promise<Value | undefined> {
    const job = this.#queue.then(() =>
      this.#opened ? this.#run(this.#opened, send, new AbortController().signal) : undefined,
    );
    this.#queue = job.catch(() => {}).then(() => this.#tidyUp());
    return job;
  }

  async #run<Value>(
    choice: DatabaseChoice,
    send: (api: Remote<WorkerApi>) => Promise<Outcome<Value>>,
    signal: AbortSignal,
  ): Promise<Value> {
    signal.throwIfAborted();
    if (this.#opened) await this.#worker?.checkHealth();
    signal.throwIfAborted();
    if (!this.#worker?.isAlive) {
      this.#worker = new WorkerHandle();
      this.#opened = undefined;
    }
    const worker = this.#worker;

    let timer: ReturnType<typeof setTimeout> | undefined;
    let isOpening = !sameChoice(this.#opened, choice);
    const stop = (): void => {
      // A download or start that runs none of the person's SQL ends by itself, and the next run needs it.
      if (isOpening && choice.setup.trim() === '') return;
      this.#cancelFlag?.fill(1);
      timer = setTimeout(() => worker.end(CANCELLED), this.#cancelFlag ? GRACE_MS : 0);
    };
    signal.addEventListener('abort', stop);
    try {
      if (isOpening) await this.#open(worker, choice, signal);
      isOpening = false;
      signal.throwIfAborted();
      return await worker.call(send);
    } finally {
      signal.removeEventListener('abort', stop);
      clearTimeout(timer);
      this.#cancelFlag?.fill(0);
    }
  }

  async #open(
    worker: WorkerHandle,
    choice: DatabaseChoice,
    signal = new AbortController().signal,
  ): Promise<void> {
    this.#opened = undefined;
    const earlier = sameChoice(this.#saved?.choice, choice) ? this.#saved?.image : undefined;
    // Progress travels on a channel of its own, so a late report can arrive after the answer.
    const report = (progress: Progress): void => this.#progress && this.#report(progress);
    this.#report({ step: 'start' });
    try {
      const base =
        choice.own && !earlier ? await this.#events.imageOf(choice.own, report, signal) : undefined;
      const request = {
        ...choice,
        folderUrl: engineFolderUrl(),
        base,
        saved: earlier,
        cancelFlag: this.#cancelFlag,
      };
      const { notices, saved } = await worker.call((api) => api.open(request, proxy(report)));
      this.#opened = choice;
      this.#saved = saved && { choice, image: saved };
      if (!earlier) this.#events.onSetupDone(notices);
    } finally {
      this.#report(undefined);
    }
  }

  #report(progress: Progress | undefined): void {
    this.#progress = progress;
    this.#events.onProgress(progress);
  }

  /** While the person looks at the result: undo the run, or rebuild a worker that had to be ended. */
  async #tidyUp(): Promise<void> {
    const choice = this.#opened;
    if (!choice) return;
    try {
      if (!this.#worker?.isAlive) await this.#open((this.#worker = new WorkerHandle()), choice);
      else await this.#worker.call((api) => api.reset());
    } catch {
      this.#worker?.end();
    }
  }
}
