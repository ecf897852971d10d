import type { Extension } from '@electric-sql/pglite';
import type { Clock } from './clock.ts';
import type { MemoryFileSystem, WasmModule } from './module.ts';

export interface ImportListeners {
  readonly clock: Clock;
  /** PostgreSQL asked for the date. Like `clock`, this is one of the few calls out of a running query. */
  onDate(): void;
  /** A shared library was opened, which changes state that lives in JavaScript. */
  onLibraryLoad(): void;
  /** It is ready for files, and PostgreSQL has not started yet. */
  onFileSystem(fs: MemoryFileSystem): void;
  /** The table behind C's function pointers. */
  onTable(table: WebAssembly.Table): void;
}

type ClockTimeGet = (clockId: number, precision: bigint, resultPointer: number) => number;

function intercept(imports: WebAssembly.Imports, listeners: ImportListeners): void {
  const { env, wasi_snapshot_preview1: wasi } = imports;
  if (!env || !wasi) throw new Error('This build of PGlite has other imports than Planscope knows.');

  const original = wasi.clock_time_get as ClockTimeGet;
  const other: ClockTimeGet = (clockId, precision, resultPointer) => {
    listeners.onDate();
    return original(clockId, precision, resultPointer);
  };
  wasi.clock_time_get = Object.assign(listeners.clock.importFor(env.memory!, other), original);

  const dlopen = env._dlopen_js as (handle: number) => number;
  env._dlopen_js = Object.assign((handle: number) => {
    listeners.onLibraryLoad();
    return dlopen(handle);
  }, dlopen);

  // A JavaScript timer can only fire between runs, where it would signal a state that was since restored.
  env._setitimer_js = Object.assign(() => 0, env._setitimer_js);
}

/** An extension's setup is the one place where PGlite hands over the options that instantiate the module. */
export function interceptImports(listeners: ImportListeners): Extension {
  return {
    name: 'planscope-imports',
    setup: async (_database, options) => ({
      emscriptenOpts: {
        ...options,
        preRun: [...options.preRun, (module: WasmModule) => listeners.onFileSystem(module.FS)],
        instantiateWasm(
          imports: WebAssembly.Imports,
          onInstance: (instance: WebAssembly.Instance, module: unknown) => void,
        ) {
          intercept(imports, listeners);
          return options.instantiateWasm(imports, (instance: WebAssembly.Instance, module: unknown) => {
            listeners.onTable(
              Object.values(instance.exports).find((value) => value instanceof WebAssembly.Table)!,
            );
            onInstance(instance, module);
          });
        },
      },
    }),
  };
}
