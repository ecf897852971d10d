import type { WasmModule } from './module.ts';

const CHUNK_WORDS = 16_384;
const BLOCK_WORDS = 2048;
/** In words, within a buffer's descriptor. */
const DESCRIPTOR = { relation: 2, id: 5 };

/** Takes four words a step, because it runs over many megabytes after every run. */
function isZero(words: Int32Array): boolean {
  for (let at = 0; at < CHUNK_WORDS; at += 4) {
    if ((words[at]! | words[at + 1]! | words[at + 2]! | words[at + 3]!) !== 0) return false;
  }
  return true;
}

/** The words of the shared buffers after the last that holds a page. Nothing reads them before it has filled them. */
function unusedBuffers(module: WasmModule, heap: Int32Array): [start: number, end: number] {
  const [blocks = 0, descriptors = 0, count = 0] = [
    module._BufferBlocks,
    module._BufferDescriptors,
    module._NBuffers,
  ].map((address) => heap[address / 4]);
  const first = descriptors / 4;
  let stride = DESCRIPTOR.id + 1;
  while ([1, 2, 3].some((id) => heap[first + id * stride + DESCRIPTOR.id] !== id)) {
    if (++stride > 64)
      throw new Error('This build of PGlite has other buffer descriptors than Planscope knows.');
  }
  let used = count;
  while (used > 0 && heap[first + (used - 1) * stride + DESCRIPTOR.relation] === 0) used--;
  return [blocks / 4 + used * BLOCK_WORDS, blocks / 4 + count * BLOCK_WORDS];
}

/**
 * A copy of PostgreSQL's heap. Unused shared buffers are left out, and chunks of zeros are neither stored nor
 * written back unless they changed: the operating system then never has to provide them.
 */
export class MemoryCheckpoint {
  readonly #memory: WebAssembly.Memory;
  /** By their first word. */
  readonly #chunks = new Map<number, Int32Array | undefined>();

  constructor(module: WasmModule) {
    this.#memory = module.wasmMemory;
    const heap = new Int32Array(this.#memory.buffer);
    const [unusedStart, unusedEnd] = unusedBuffers(module, heap);
    for (let start = 0; start < heap.length; start += CHUNK_WORDS) {
      if (start >= unusedStart && start + CHUNK_WORDS <= unusedEnd) continue;
      const chunk = heap.subarray(start, start + CHUNK_WORDS);
      this.#chunks.set(start, isZero(chunk) ? undefined : chunk.slice());
    }
  }

  restore(): void {
    const heap = new Int32Array(this.#memory.buffer);
    for (const [start, saved] of this.#chunks) {
      const chunk = heap.subarray(start, start + CHUNK_WORDS);
      if (saved) chunk.set(saved);
      else if (!isZero(chunk)) chunk.fill(0);
    }
  }
}
