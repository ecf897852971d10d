import { wrap, type Remote } from 'comlink';
import { RunFailure, type RunError } from '../../engine/postgres/errors.ts';
import type { Outcome, WorkerApi } from './protocol.ts';

const STOPPED: RunError = {
  kind: 'engine',
  message: 'PostgreSQL stopped unexpectedly.',
  hint: 'It is started again with the same data. Press Run to try once more.',
};

const NOT_LOADED: RunError = {
  kind: 'engine',
  message: 'PostgreSQL could not be loaded.',
  hint: 'Check your connection and press Run to try again.',
};

/** An idle worker answers within milliseconds. */
const PING_TIMEOUT_MS = 3000;

export const engineFolderUrl = (): string => new URL(ENGINE_ASSETS.folder, document.baseURI).href;

/** One worker. Calls to it fail, rather than hang, once it is gone. */
export class WorkerHandle {
  readonly #worker = new Worker(new URL('./worker.ts', import.meta.url), {
    type: 'module',
    name: 'postgres',
  });
  readonly #api = wrap<WorkerApi>(this.#worker);
  readonly #pending = new Set<(outcome: { error: RunError }) => void>();
  #endedBy: RunError | undefined;

  constructor() {
    this.#worker.addEventListener('error', (event) => this.end(event.message ? STOPPED : NOT_LOADED));
    // Nothing else tells of a worker that the browser killed. Locks exist only in secure contexts.
    if (isSecureContext) {
      const lock = `planscope-worker-${crypto.randomUUID()}`;
      this.call((api) => api.holdLock(lock))
        .then(() => navigator.locks.request(lock, () => this.end(STOPPED)))
        .catch(() => {});
    }
  }

  get isAlive(): boolean {
    return this.#endedBy === undefined;
  }

  async call<Value>(send: (api: Remote<WorkerApi>) => Promise<Outcome<Value>>): Promise<Value> {
    if (this.#endedBy) throw new RunFailure(this.#endedBy);
    const outcome = await new Promise<Outcome<Value>>((resolve, reject) => {
      this.#pending.add(resolve);
      void send(this.#api)
        .then(resolve, reject)
        .finally(() => this.#pending.delete(resolve));
    });
    if ('error' in outcome) throw new RunFailure(outcome.error);
    return outcome.value;
  }

  /** Ends a worker that should be idle and does not answer. */
  async checkHealth(): Promise<void> {
    const timer = setTimeout(() => this.end(STOPPED), PING_TIMEOUT_MS);
    await this.call((api) => api.ping()).catch(() => {});
    clearTimeout(timer);
  }

  end(error: RunError = STOPPED): void {
    this.#endedBy ??= error;
    this.#worker.terminate();
    for (const settle of this.#pending) settle({ error: this.#endedBy });
    this.#pending.clear();
  }
}
