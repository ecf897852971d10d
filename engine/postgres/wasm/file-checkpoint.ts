import type { FileNode, MemoryFileSystem, WasmModule, WriteFile } from './module.ts';

const BLOCK_BYTES = 8192;

function restoreFields(target: object, fields: object): void {
  for (const key of Object.keys(target)) if (!(key in fields)) Reflect.deleteProperty(target, key);
  Object.assign(target, fields);
}

/**
 * The state of the in-memory file system: its nodes, directories and open files. File contents are not copied;
 * a block is saved when it is first overwritten, so a checkpoint costs little however large the database is.
 */
export class FileCheckpoint {
  readonly #fs: MemoryFileSystem;
  readonly #nameTable: MemoryFileSystem['nameTable'];
  readonly #streams: MemoryFileSystem['streams'];
  readonly #objects = new Map<object, object>();
  /** For each file's bytes at the checkpoint, the original of every block that was written since. */
  readonly #overwritten = new Map<Uint8Array, Map<number, Uint8Array>>();
  readonly #fileOperations: { write: WriteFile };
  readonly #plainWrite: WriteFile;

  constructor(module: WasmModule) {
    this.#fs = module.FS;
    this.#nameTable = this.#fs.nameTable.slice();
    this.#streams = this.#fs.streams.slice();
    for (const head of this.#nameTable) {
      for (let node = head; node; node = node.name_next) this.#saveNode(node);
    }
    for (const stream of this.#streams) {
      if (!stream) continue;
      this.#save(stream);
      this.#save(stream.shared);
      this.#saveNode(stream.node);
    }

    this.#fileOperations = module.MEMFS.ops_table.file.stream;
    this.#plainWrite = this.#fileOperations.write;
    this.#fileOperations.write = (stream, buffer, offset, length, position, canOwn) => {
      this.#saveBlocks(stream.node, position, length);
      return this.#plainWrite(stream, buffer, offset, length, position, canOwn);
    };
  }

  #save(object: object): void {
    this.#objects.set(object, { ...object });
  }

  #saveNode(node: FileNode): void {
    this.#save(node);
    if (ArrayBuffer.isView(node.contents)) this.#overwritten.set(node.contents, new Map());
    else if (node.contents) this.#save(node.contents);
  }

  #saveBlocks({ contents }: FileNode, position: number, length: number): void {
    // A file that grew or was truncated has new storage, and writes to that leave the saved bytes alone.
    if (!ArrayBuffer.isView(contents)) return;
    const blocks = this.#overwritten.get(contents);
    if (!blocks) return;
    const end = Math.min(position + length, contents.length);
    for (let start = position - (position % BLOCK_BYTES); start < end; start += BLOCK_BYTES) {
      if (!blocks.has(start)) blocks.set(start, contents.slice(start, start + BLOCK_BYTES));
    }
  }

  restore(): void {
    for (const [contents, blocks] of this.#overwritten) {
      for (const [start, bytes] of blocks) contents.set(bytes, start);
      blocks.clear();
    }
    for (const [object, fields] of this.#objects) restoreFields(object, fields);
    this.#fs.nameTable = this.#nameTable.slice();
    this.#fs.streams = this.#streams.slice();
  }

  /** Stops following writes. The checkpoint cannot be restored afterwards. */
  release(): void {
    this.#fileOperations.write = this.#plainWrite;
  }
}
