/**
 * The whole life of a thread that keeps the time in shared memory, in microseconds, while it is told to. Otherwise it
 * sleeps. Node.js runs it from its source text, so it uses nothing from outside.
 */
export function tick(buffer: SharedArrayBuffer): never {
  const words = new Int32Array(buffer);
  // As TIME and IS_WANTED in clock.ts.
  const [time, isWanted] = [0, 32];
  // Where two threads share a core, this leaves it to the other one. Not every engine has it yet.
  const { pause } = Atomics as { pause?: () => void };
  for (let last = 0; ;) {
    Atomics.wait(words, isWanted, 0);
    while (Atomics.load(words, isWanted) !== 0) {
      const now = Math.floor(performance.now() * 1000) | 0;
      // Each store takes the cache line from the reader.
      if (now !== last) Atomics.store(words, time, (last = now));
      for (let step = 0; step < 16; step++) pause?.();
    }
  }
}

/** The memory to give to `tick`, and to the machines that are to read it. */
export const tickerMemory = (): WebAssembly.Memory =>
  new WebAssembly.Memory({ initial: 1, maximum: 1, shared: true });
