import type { CFunction, WasmModule } from './module.ts';

/** In Emscripten's notation: the result, then the arguments. */
const HOOKS = {
  planner_hook: 'iiiiii',
  build_simple_rel_hook: 'viii',
  set_rel_pathlist_hook: 'viiii',
  join_path_setup_hook: 'viiiiii',
  ExecutorStart_hook: 'vii',
  ExecutorRun_hook: 'viij',
  ExecutorFinish_hook: 'vi',
  ExecutorEnd_hook: 'vi',
  ExecutorCheckPerms_hook: 'iiii',
  ProcessUtility_hook: 'viiiiiiii',
} as const;
type HookName = keyof typeof HOOKS;

/** `proceed` does what would have happened without this hook. */
export type Hook = (proceed: () => number, ...values: number[]) => number | void;

export type Hooks = Partial<Record<HookName, Hook>>;

const ERROR_LEVEL = 21;
const RESULT = { descriptor: 0, rows: 4, count: 8 };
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

  float(address: number): number {
    return this.#memory.getFloat32(address >>> 0, true);
  }

  char(address: number): string {
    return String.fromCharCode(this.#memory.getUint8(address >>> 0));
  }

  setWord(address: number, value: number): void {
    this.#memory.setUint32(address >>> 0, value, true);
  }

  setDouble(address: number, value: number): void {
    this.#memory.setFloat64(address >>> 0, value, true);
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
      this.setWord(empty, tag);
      this.#tagNames.set(tag, /\w+/.exec(this.print(empty))?.[0] ?? '');
    }
    return this.#tagNames.get(tag)!;
  }

  /** The SQL for a printed Const. A transaction must be open. */
  constantSql(printed: string): string {
    const node = this.call('stringToNode', this.#module.stringToNewUTF8(printed));
    return this.text(this.call('deparse_expression', node, 0, 0, 0));
  }

  #withString(text: string, work: (pointer: number) => void): void {
    const pointer = this.#module.stringToNewUTF8(text);
    try {
      work(pointer);
    } finally {
      this.call('free', pointer);
    }
  }

  /** From inside a hook, runs SQL in the transaction that is open. */
  sql(text: string): (string | null)[][] {
    this.call('SPI_connect');
    this.#withString(text, (pointer) => this.call('SPI_execute', pointer, 0, 0));
    const result = this.global('SPI_tuptable');
    const [descriptor, tuples] = [this.word(result + RESULT.descriptor), this.word(result + RESULT.rows)];
    const rows = Array.from({ length: this.word(result + RESULT.count) }, (_row, row) =>
      Array.from({ length: this.word(descriptor) }, (_column, column) => {
        const value = this.call('SPI_getvalue', this.word(tuples + 4 * row), descriptor, column + 1);
        return value ? this.text(value) : null;
      }),
    );
    this.call('SPI_finish');
    return rows;
  }

  /** From inside a hook, ends the statement with an ERROR. It does not return. */
  raise({ code, message, detail, hint }: Record<'code' | 'message' | 'detail' | 'hint', string>): void {
    this.call('errstart', ERROR_LEVEL, 0);
    // A SQLSTATE is packed into six bits a character.
    this.call(
      'errcode',
      [...code].reduce((packed, char, at) => packed | ((char.charCodeAt(0) - 48) << (6 * at)), 0),
    );
    for (const [setter, text] of Object.entries({ errmsg: message, errdetail: detail, errhint: hint }))
      this.#withString(text.replaceAll('%', '%%'), (format) => this.call(setter, format, 0));
    this.call('errfinish', 0, 0, 0);
  }

  /** The hook, with what is set for it now as the way to proceed. */
  #inFront(name: HookName, hook: Hook): CFunction {
    const previous = this.global(name);
    const next = (
      previous ? this.#table.get(previous) : this.#export(`standard_${name.replace('_hook', '')}`)
    ) as CFunction | undefined;
    return (...values) => hook(() => next?.(...values) ?? 0, ...values) ?? 0;
  }

  /** Returns what sets these hooks for good, unless the first of them is set already. */
  lastingHooks(hooks: Hooks): () => void {
    const slots = (Object.entries(hooks) as [HookName, Hook][]).map(([name, hook]) => {
      const slot = { name, hook, call: (() => 0) as CFunction };
      return Object.assign(slot, {
        pointer: this.#module.addFunction((...values) => slot.call(...values), HOOKS[name]),
      });
    });
    return () => {
      if (this.global(slots[0]!.name) === slots[0]!.pointer) return;
      for (const slot of slots) {
        slot.call = this.#inFront(slot.name, slot.hook);
        this.setWord(this.#export(slot.name) as number, slot.pointer);
      }
    };
  }

  /** Does `work` with hooks set in front of those of the loaded extensions. */
  async withHooks<Result>(hooks: Hooks, work: () => Promise<Result>): Promise<Result> {
    const restores = (Object.entries(hooks) as [HookName, Hook][]).map(([name, hook]) => {
      const address = this.#export(name) as number;
      const previous = this.word(address);
      this.#active.set(name, this.#inFront(name, hook));
      if (!this.#pointers.has(name)) {
        this.#pointers.set(
          name,
          this.#module.addFunction((...values) => this.#active.get(name)!(...values), HOOKS[name]),
        );
      }
      this.setWord(address, this.#pointers.get(name)!);
      return () => {
        this.setWord(address, previous);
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
