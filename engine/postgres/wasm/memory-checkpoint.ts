import type { WasmModule } from './module.ts';

const CHUNK_WORDS = 16_384;

/** Runs over 150 MB after every run, which is why it takes four words a step. */
function isZero(words: Int32Array): boolean {
  for (let at = 0; at < CHUNK_WORDS; at += 4) {
    if ((words[at]! | words[at + 1]! | words[at + 2]! | words[at + 3]!) !== 0) return false;
  }
  return true;
}

/**
 * A copy of PostgreSQL's heap. Most of it is shared buffers that were never used, so chunks of zeros are
 * neither stored nor written back unless they changed: the operating system then never has to provide them.
 */
export class MemoryCheckpoint {
  readonly #memory: WebAssembly.Memory;
  readonly #chunks: (Int32Array | undefined)[] = [];

  constructor(module: WasmModule) {
    this.#memory = module.wasmMemory;
    const heap = new Int32Array(this.#memory.buffer);
    for (let start = 0; start < heap.length; start += CHUNK_WORDS) {
      const chunk = heap.subarray(start, start + CHUNK_WORDS);
      this.#chunks.push(isZero(chunk) ? undefined : chunk.slice());
    }
  }

  restore(): void {
    const heap = new Int32Array(this.#memory.buffer);
    this.#chunks.forEach((saved, index) => {
      const chunk = heap.subarray(index * CHUNK_WORDS, (index + 1) * CHUNK_WORDS);
      if (saved) chunk.set(saved);
      else if (!isZero(chunk)) chunk.fill(0);
    });
  }
}
