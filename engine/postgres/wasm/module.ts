/** Pointers are numbers. A 64-bit argument is a bigint, and is only ever passed on. */
export type CFunction = (...values: number[]) => number;

/** The parts of PGlite's Emscripten module that we use. None of them is public API; machine.test.ts covers each. */
export interface WasmModule {
  readonly wasmMemory: WebAssembly.Memory;
  readonly FS: MemoryFileSystem;
  readonly MEMFS: {
    readonly ops_table: { readonly file: { readonly stream: { write: WriteFile } } };
    expandFileStorage(node: FileNode, size: number): void;
    resizeFileStorage(node: FileNode, size: number): void;
  };
  readonly _InterruptPending: number;
  readonly _QueryCancelPending: number;
  readonly _MyLatch: number;
  readonly _BufferBlocks: number;
  readonly _BufferDescriptors: number;
  readonly _NBuffers: number;
  addFunction(implementation: CFunction, signature: string): number;
  UTF8ToString(pointer: number): string;
  stringToNewUTF8(text: string): number;
  stackRestore(pointer: number): number;
  _PostgresMainLoopOnce(): void;
  _relation_open(oid: number, lockMode: number): number;
  _relation_close(relation: number, lockMode: number): void;
  _ReadBuffer(relation: number, block: number): number;
  _ReleaseBuffer(buffer: number): void;
}

export interface FileNode {
  /** A file's bytes, or a directory's entries. */
  contents?: Uint8Array | Record<string, FileNode>;
  usedBytes?: number;
  name_next?: FileNode | null;
}

export interface FileStream {
  readonly node: FileNode;
  readonly shared: object;
}

export type WriteFile = (
  stream: FileStream,
  buffer: Uint8Array,
  offset: number,
  length: number,
  position: number,
  canOwn?: boolean,
) => number;

export interface MemoryFileSystem {
  /** A hash table of every node, chained through `name_next`. */
  nameTable: (FileNode | null | undefined)[];
  streams: (FileStream | null | undefined)[];
  ErrnoError: new (errno: number) => object;
  readdir(path: string): string[];
  unlink(path: string): void;
  analyzePath(path: string): { exists: boolean };
  stat(path: string): { mode: number };
  isDir(mode: number): boolean;
  mkdirTree(path: string, mode?: number): void;
  writeFile(path: string, data: Uint8Array, options?: { canOwn: boolean }): void;
}

/** PGlite's status for leaving the main loop on purpose: an ERROR on its way to the handler. */
export const ERROR_LONGJMP_STATUS = 100;
