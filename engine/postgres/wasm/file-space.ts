import type { MemoryFileSystem, WasmModule } from './module.ts';

const NO_SPACE_ERRNO = 51;
const COUNT_EVERY_BYTES = 8 * 2 ** 20;

function bytesInFiles({ nameTable }: MemoryFileSystem): number {
  let bytes = 0;
  for (const head of nameTable)
    for (let node = head; node; node = node.name_next) bytes += node.usedBytes ?? 0;
  return bytes;
}

/** Files are held in memory, and would grow until the system ends the tab. Past the limit, the disk is full. */
export function limitFileSpace({ FS, MEMFS }: WasmModule, limitBytes: () => number): void {
  const { expandFileStorage, resizeFileStorage } = MEMFS;
  let uncountedBytes = 0;
  MEMFS.expandFileStorage = (node, size) => {
    uncountedBytes += Math.max(0, size - node.usedBytes!);
    if (uncountedBytes > COUNT_EVERY_BYTES) {
      uncountedBytes = 0;
      if (bytesInFiles(FS) > limitBytes()) throw new FS.ErrnoError(NO_SPACE_ERRNO);
    }
    expandFileStorage(node, size);
  };
  // A bulk load grows a table by fallocate, for which the original copies the whole file every time.
  MEMFS.resizeFileStorage = (node, size) => {
    if (size <= node.usedBytes!) return resizeFileStorage(node, size);
    MEMFS.expandFileStorage(node, size);
    node.usedBytes = size;
  };
}
