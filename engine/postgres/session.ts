import type { LoadReport } from '../import/script.ts';
import type { Notice, QueryResult } from './connection.ts';
import { explainScript, previewRows, type RunRequest, type RunResult } from './run-script.ts';
import { readSchema, type Table } from './schema.ts';
import { imageOf, start, type DatabaseImage, type Started, type StartListeners } from './start.ts';
import { steadiest } from './steadiest.ts';
import { warmUp, warmUpFurther } from './warm-up.ts';
import type { Binaries, Machine } from './wasm/machine.ts';

/** In a longer run, compiling is a small part; and once the code is compiled, so is a pause. */
const QUICK_MS = { new: 250, known: 80 };

async function startForRuns(
  binaries: Binaries,
  image: DatabaseImage,
  listeners: StartListeners,
): Promise<Started> {
  const started = await start(binaries, image, listeners);
  await warmUp(started.machine);
  started.machine.checkpoint();
  return started;
}

/** A database on which every run starts from the same state: the one that its scripts left. */
export class Session {
  readonly setupNotices: readonly Notice[];
  readonly reports: readonly LoadReport[];
  readonly #binaries: Binaries;
  readonly #shouldCancel: () => boolean;
  #started: Started;
  #image: DatabaseImage;
  #dirty = false;
  readonly #warmed = new Set<string>();

  private constructor(binaries: Binaries, image: DatabaseImage, listeners: StartListeners, started: Started) {
    this.#binaries = binaries;
    this.#image = image;
    this.#shouldCancel = listeners.shouldCancel ?? (() => false);
    this.#started = started;
    this.setupNotices = started.notices;
    this.reports = started.reports;
  }

  /** Throws a RunFailure with a `scriptIndex` when a script fails. */
  static async open(
    binaries: Binaries,
    image: DatabaseImage,
    listeners: StartListeners = {},
  ): Promise<Session> {
    return new Session(binaries, image, listeners, await startForRuns(binaries, image, listeners));
  }

  explain(request: RunRequest): Promise<RunResult> {
    return this.use((machine) => explainScript(machine, request));
  }

  /** As `explain`, but a quick script with ANALYZE is run more than once, for times that are steady. */
  explainSteadily(request: RunRequest): Promise<RunResult> {
    const quickMs = this.#warmed.has(request.sql) ? QUICK_MS.known : QUICK_MS.new;
    return steadiest(async () => {
      await this.reset();
      const startedAt = performance.now();
      const result = await this.explain(request);
      const ms = performance.now() - startedAt;
      const isTimed = !result.error && result.explained.some(({ options }) => options.analyze);
      const isFinal = !isTimed || ms > quickMs || !this.#started.machine.canRestore;
      if (!isFinal) this.#warmed.add(request.sql);
      return { result, ms, isFinal };
    });
  }

  rows(request: RunRequest, statementStart: number): Promise<QueryResult> {
    return this.use((machine) => previewRows(machine, request, statementStart));
  }

  schema(): Promise<readonly Table[]> {
    return this.use(readSchema);
  }

  /**
   * An image with the scripts' work in its files, so that a restart has the very same rows and statistics even
   * when they used random() or now(). Scripts that make temporary tables have to run again.
   */
  async save(): Promise<DatabaseImage> {
    if (this.#image.scripts?.length || this.#image.testRows)
      this.#image = (await this.use(() => imageOf(this.#started))) ?? this.#image;
    return this.#image;
  }

  /** For when there is time: makes the state that runs start from more like that of a server in use. */
  async settle(): Promise<void> {
    await this.use(async (machine) => {
      await warmUpFurther(machine);
      machine.checkpoint();
    });
  }

  /** Undoes the last run. The next run would do it first; calling it while idle takes that off its time. */
  async reset(): Promise<void> {
    if (!this.#dirty) return;
    const { machine } = this.#started;
    if (machine.canRestore && !machine.isBloated) machine.restore();
    else this.#started = await startForRuns(this.#binaries, this.#image, {});
    this.#dirty = false;
  }

  /** Does work from the state that the scripts left. */
  async use<Result>(work: (machine: Machine) => Promise<Result>): Promise<Result> {
    await this.reset();
    this.#dirty = true;
    const { machine } = this.#started;
    machine.shouldCancel = this.#shouldCancel;
    return work(machine);
  }
}
