import type { CFunction, WasmModule } from './module.ts';

/** In Emscripten's notation: the result, then the arguments. */
const HOOKS = {
  planner_hook: 'iiiiii',
  set_rel_pathlist_hook: 'viiii',
  join_path_setup_hook: 'viiiiii',
  ExecutorStart_hook: 'vii',
  ExecutorRun_hook: 'viij',
  ExecutorFinish_hook: 'vi',
  ExecutorEnd_hook: 'vi',
} as const;
type HookName = keyof typeof HOOKS;

/** `proceed` does what would have happened without this hook. */
export type Hook = (proceed: () => number, ...values: number[]) => number | void;

const LIST = { length: 4, elements: 12, cellBytes: 4 };
const BITMAPSET = { wordCount: 4, words: 8 };
/** More than any plan node takes. */
const NODE_BYTES = 1024;

/** PostgreSQL's memory, functions and hooks. Offsets are those of PostgreSQL 19 with 32-bit pointers. */
export class Internals {
  readonly #module: WasmModule;
  readonly #table: WebAssembly.Table;
  /** The function table only grows, so each hook gets one entry for good. */
  readonly #pointers = new Map<HookName, number>();
  readonly #active = new Map<HookName, CFunction>();
  readonly #tagNames = new Map<number, string>();
  #view: DataView;

  constructor(module: WasmModule, table: WebAssembly.Table) {
    this.#module = module;
    this.#table = table;
    this.#view = new DataView(module.wasmMemory.buffer);
  }

  get #memory(): DataView {
    const { buffer } = this.#module.wasmMemory;
    return this.#view.buffer === buffer ? this.#view : (this.#view = new DataView(buffer));
  }

  #export(name: string): unknown {
    return (this.#module as unknown as Record<string, unknown>)[`_${name}`];
  }

  call(name: string, ...values: number[]): number {
    return (this.#export(name) as CFunction)(...values);
  }

  /** The value of a global variable that holds a pointer. */
  global(name: string): number {
    return this.word(this.#export(name) as number);
  }

  word(address: number): number {
    return this.#memory.getUint32(address >>> 0, true);
  }

  double(address: number): number {
    return this.#memory.getFloat64(address >>> 0, true);
  }

  flag(address: number): boolean {
    return this.#memory.getUint8(address >>> 0) !== 0;
  }

  text(pointer: number): string {
    return this.#module.UTF8ToString(pointer);
  }

  list(pointer: number): number[] {
    const length = pointer && this.word(pointer + LIST.length);
    return Array.from({ length }, (_, index) =>
      this.word(this.word(pointer + LIST.elements) + index * LIST.cellBytes),
    );
  }

  members(bitmapset: number): number[] {
    const members = [];
    const wordCount = bitmapset && this.word(bitmapset + BITMAPSET.wordCount);
    for (let index = 0; index < wordCount; index++) {
      const word = this.word(bitmapset + BITMAPSET.words + 4 * index);
      for (let bit = 0; bit < 32; bit++) if ((word >>> bit) & 1) members.push(32 * index + bit);
    }
    return members;
  }

  /** Any node, in the notation of `debug_print_plan`. */
  print(node: number): string {
    const pointer = this.call('nodeToString', node);
    const text = this.text(pointer);
    this.call('pfree', pointer);
    return text;
  }

  /** `HASHJOIN` for the tag of that plan node. Tags are numbered anew in each release, so PostgreSQL is asked. */
  tagName(tag: number): string {
    if (!this.#tagNames.has(tag)) {
      const empty = this.call('palloc0', NODE_BYTES);
      this.#memory.setUint32(empty >>> 0, tag, true);
      this.#tagNames.set(tag, /\w+/.exec(this.print(empty))?.[0] ?? '');
    }
    return this.#tagNames.get(tag)!;
  }

  /** The SQL for a printed Const. A transaction must be open. */
  constantSql(printed: string): string {
    const node = this.call('stringToNode', this.#module.stringToNewUTF8(printed));
    return this.text(this.call('deparse_expression', node, 0, 0, 0));
  }

  /** Does `work` with hooks set in front of those of the loaded extensions. */
  async withHooks<Result>(
    hooks: Partial<Record<HookName, Hook>>,
    work: () => Promise<Result>,
  ): Promise<Result> {
    const restores = (Object.entries(hooks) as [HookName, Hook][]).map(([name, hook]) => {
      const address = this.#export(name) as number;
      const previous = this.word(address);
      const next = (
        previous ? this.#table.get(previous) : this.#export(`standard_${name.replace('_hook', '')}`)
      ) as CFunction | undefined;
      this.#active.set(name, (...values) => hook(() => next?.(...values) ?? 0, ...values) ?? 0);
      if (!this.#pointers.has(name)) {
        this.#pointers.set(
          name,
          this.#module.addFunction((...values) => this.#active.get(name)!(...values), HOOKS[name]),
        );
      }
      this.#memory.setUint32(address, this.#pointers.get(name)!, true);
      return () => {
        this.#memory.setUint32(address, previous, true);
        this.#active.delete(name);
      };
    });
    try {
      return await work();
    } finally {
      for (const restore of restores) restore();
    }
  }
}
