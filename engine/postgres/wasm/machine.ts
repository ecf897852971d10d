import { PGlite } from '@electric-sql/pglite';
import { Clock, type ClockReads } from './clock.ts';
import { dropSpareWal, keepUnloggedTables, unpackInto } from './data-files.ts';
import { FileCheckpoint } from './file-checkpoint.ts';
import { limitFileSpace } from './file-space.ts';
import { interceptImports } from './imports.ts';
import { Internals, type Hook } from './internals.ts';
import { MemoryCheckpoint } from './memory-checkpoint.ts';
import { ERROR_LONGJMP_STATUS, type WasmModule } from './module.ts';
import { StatisticsOnly } from './statistics-only.ts';

/** PostgreSQL itself, without a database. */
export interface Binaries {
  readonly wasm: WebAssembly.Module;
  /** PGlite's bundle of libraries and share files. */
  readonly runtimeFiles: ArrayBuffer;
  /** The memory of a thread that runs `tick`. Without it, node timing costs more. */
  readonly ticker?: WebAssembly.Memory;
  /** An extension's files, as a tar file. */
  readBundle(name: string): Promise<ArrayBuffer>;
}

/** PostgreSQL stopped in a way that is no SQL error. Only `restore` or a new machine helps. */
export class MachineCrash extends Error {}

/**
 * PGlite's own start parameters switch parallel planning off and shorten the search path; these keep a stock
 * server's defaults. With no worker processes, a parallel plan is run by its leader alone.
 */
const START_PARAMETERS = ['--single', '-F', '-j'].concat(
  ['exit_on_error=false', 'log_checkpoints=false', 'max_worker_processes=0', 'io_method=sync'].flatMap(
    (setting) => ['-c', setting],
  ),
);

/** We speak the wire protocol ourselves, so PGlite need not look up the types that it would convert. */
class WirePGlite extends PGlite {
  override async _initArrayTypes(): Promise<void> {}
}

const PREFIX = '/pglite';
const ACCESS_SHARE_LOCK = 1;
/** WebAssembly memory never shrinks, so a machine that has grown past this is worth replacing. */
const BLOATED_BYTES = 768 * 2 ** 20;

/** One PostgreSQL process whose whole state, memory and files, can be set back to a checkpoint. */
export class Machine {
  /** Polled whenever PostgreSQL reads the clock; true cancels the running statement. */
  shouldCancel: () => boolean = () => false;

  /** Of tables, WAL and temporary files together. */
  maxFileBytes = 3 * 2 ** 30;

  readonly clock: Clock;
  /** Those of the last exchange. */
  lastClockReads: ClockReads = { real: 0, ticked: 0 };

  #database!: PGlite;
  #module!: WasmModule;
  #table!: WebAssembly.Table;
  #internals?: Internals;
  #statisticsOnly?: StatisticsOnly;
  #checkpoint?: { memory: MemoryCheckpoint; files: FileCheckpoint };
  #loadedLibrary = false;
  #crash?: { cause: unknown };

  readonly #binaries: Binaries;

  private constructor(binaries: Binaries) {
    this.#binaries = binaries;
    this.clock = new Clock(binaries.ticker, () => this.#pollCancel());
  }

  /** Starts on a data directory given as a tar file, or on a new one made by initdb. */
  static async start(binaries: Binaries, dataDirectory?: Blob | ArrayBuffer): Promise<Machine> {
    const tar = dataDirectory instanceof Blob ? await dataDirectory.arrayBuffer() : dataDirectory?.slice(0);
    const machine = new Machine(binaries);
    machine.#database = new WirePGlite({
      pgliteWasmModule: binaries.wasm,
      // This is all that PGlite asks of it, and a real Blob is copied to another process and back.
      fsBundle: { arrayBuffer: async () => binaries.runtimeFiles.slice(0) } as Blob,
      startParams: START_PARAMETERS,
      extensions: {
        imports: interceptImports({
          clock: machine.clock,
          onDate: () => machine.#pollCancel(),
          onFileSystem: (fs) => tar && unpackInto(fs, PGlite.paths.PGDATA, tar),
          onTable: (table) => (machine.#table = table),
          onLibraryLoad: () => (machine.#loadedLibrary = true),
        }),
      },
      // Naming any module as initdb's keeps PGlite from downloading a program that it will not run.
      ...(dataDirectory ? { initdbWasmModule: binaries.wasm } : { initDbStartParams: ['--wal-segsize=1'] }),
    });
    await machine.#database.waitReady;
    machine.#module = machine.#database.Module as unknown as WasmModule;
    machine.#watchMainLoop();
    limitFileSpace(machine.#module, () => machine.maxFileBytes);
    // Execution Time is read right after this, and must not depend on the ticker.
    const ExecutorFinish_hook: Hook = (proceed) => {
      proceed();
      machine.clock.beExact();
    };
    if (binaries.ticker) machine.internals.lastingHooks({ ExecutorFinish_hook })();
    return machine;
  }

  /**
   * PGlite swallows whatever the main loop throws, after which every query "succeeds" with no result, and it
   * calls the loop again for as long as input is left. So a crash is noted, and ends the exchange.
   */
  #watchMainLoop(): void {
    const module = this.#module;
    const { _PostgresMainLoopOnce: loopOnce, stackRestore } = module;
    module._PostgresMainLoopOnce = () => {
      try {
        loopOnce();
      } catch (cause) {
        if ((cause as { status?: number } | null)?.status !== ERROR_LONGJMP_STATUS) this.#crash ??= { cause };
        throw cause;
      }
    };
    // This is the first thing that PGlite's catch block calls, and so the only way out of its loop.
    module.stackRestore = (pointer) => {
      const result = stackRestore(pointer);
      if (this.#crash) throw this.#crash.cause;
      return result;
    };
  }

  #pollCancel(): void {
    if (!this.shouldCancel()) return;
    const words = new Int32Array(this.#module.wasmMemory.buffer);
    words[this.#module._QueryCancelPending / 4] = 1;
    words[this.#module._InterruptPending / 4] = 1;
    // A latch's first field says that it is set, which wakes pg_sleep.
    words[(words[this.#module._MyLatch / 4] ?? 0) / 4] = 1;
  }

  /** Sends wire-protocol messages and streams the answer. `bytes` is valid only during the call. */
  async exchange(message: Uint8Array, onBytes: (bytes: Uint8Array) => void): Promise<void> {
    try {
      if (!this.#crash) {
        await this.#database.execProtocolRawStream(message, { syncToFs: false, onRawData: onBytes });
      }
    } catch (cause) {
      this.#crash ??= { cause };
    }
    this.lastClockReads = this.clock.rest();
    if (this.#crash) throw new MachineCrash('PostgreSQL stopped.', this.#crash);
  }

  get hasCrashed(): boolean {
    return this.#crash !== undefined;
  }

  get internals(): Internals {
    return (this.#internals ??= new Internals(this.#module, this.#table));
  }

  get statisticsOnly(): StatisticsOnly {
    return (this.#statisticsOnly ??= new StatisticsOnly(this.internals));
  }

  /** Puts an extension's files where PostgreSQL looks for them. Going back to a checkpoint may take them out again. */
  async install(bundle: string): Promise<void> {
    const { FS } = this.#module;
    const marker = `${PREFIX}/${bundle}.installed`;
    if (FS.analyzePath(marker).exists) return;
    unpackInto(FS, PREFIX, (await this.#binaries.readBundle(bundle)).slice(0));
    FS.writeFile(marker, new Uint8Array());
  }

  /** Reads a relation into shared buffers. A transaction must be open. */
  prewarm(oid: number, blocks: number): void {
    const relation = this.#module._relation_open(oid, ACCESS_SHARE_LOCK);
    for (let block = 0; block < blocks; block++) {
      this.#module._ReleaseBuffer(this.#module._ReadBuffer(relation, block));
    }
    this.#module._relation_close(relation, ACCESS_SHARE_LOCK);
  }

  checkpoint(): void {
    this.#checkpoint?.files.release();
    this.#checkpoint = {
      memory: new MemoryCheckpoint(this.#module),
      files: new FileCheckpoint(this.#module),
    };
    this.#loadedLibrary = false;
  }

  /** Does `work` from the present state again and again, while it returns true and no library was loaded in it. */
  async repeatedly(work: () => Promise<boolean>): Promise<void> {
    const [memory, files] = [new MemoryCheckpoint(this.#module), new FileCheckpoint(this.#module)];
    const hadLoaded = this.#loadedLibrary;
    this.#loadedLibrary = false;
    try {
      while ((await work()) && !this.#loadedLibrary) {
        memory.restore();
        files.restore();
      }
    } finally {
      files.release();
      this.#loadedLibrary ||= hadLoaded;
    }
  }

  /** False once a library was loaded since the checkpoint: the loader's tables are not in what we save. */
  get canRestore(): boolean {
    return this.#checkpoint !== undefined && !this.#loadedLibrary;
  }

  get isBloated(): boolean {
    return this.#module.wasmMemory.buffer.byteLength > BLOATED_BYTES;
  }

  restore(): void {
    if (!this.#checkpoint || !this.canRestore) throw new Error('There is no checkpoint to go back to.');
    this.#checkpoint.memory.restore();
    this.#checkpoint.files.restore();
    this.#crash = undefined;
  }

  /** The data directory as a tar file, after a CHECKPOINT. */
  dump(): Promise<Blob> {
    keepUnloggedTables(this.#module.FS);
    return this.#database.dumpDataDir('none');
  }

  dropSpareWal(current: string): void {
    dropSpareWal(this.#module.FS, current);
  }
}
