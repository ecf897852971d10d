import { clockTimeGet, wordReader } from './clock-code.ts';

/** Words of the ticker's memory, on cache lines of their own. */
const [TIME, IS_WANTED] = [0, 32];
/** After this many reads, the ticker is checked against the real clock. */
const STRETCH = 512;
/** While it does not keep up, it gets another chance this soon. */
const RETRY = 16;
/** At longer intervals, a read costs under a few percent of the work between two. */
const BUSY_NS_PER_READ = 10_000;
/** Over one stretch the two clocks may differ by this much: a few ticks of a browser's. */
const TOLERANCE_NS = 20_000;

/** By where the time came from. */
export interface ClockReads {
  readonly real: number;
  readonly ticked: number;
}

/**
 * PostgreSQL's monotonic clock. Asking JavaScript for the time costs several times what a row does, so when reads
 * come thick and fast, a second thread keeps the time in shared memory and WebAssembly reads it there. That thread
 * is believed only while it keeps up with the real clock, and sleeps between statements.
 */
export class Clock {
  /** For measuring what a real read costs. */
  usesTicker = true;
  readonly #ticker: WebAssembly.Memory | undefined;
  readonly #words: Int32Array | undefined;
  readonly #onRead: () => void;
  readonly #left = new WebAssembly.Global({ value: 'i32', mutable: true }, 0);
  readonly #baseUs = new WebAssembly.Global({ value: 'i32', mutable: true }, 0);
  readonly #baseNs = new WebAssembly.Global({ value: 'f64', mutable: true }, 0);
  #reads = { real: 0, ticked: 0 };
  #untilCheck = STRETCH;
  #isTicking = false;
  #checked = { ns: 0, us: 0, reads: 0 };
  #lastNs = 0;

  /** `onRead` is called at least once a stretch. */
  constructor(ticker: WebAssembly.Memory | undefined, onRead: () => void) {
    this.#ticker = ticker;
    this.#words = ticker && new Int32Array(ticker.buffer);
    this.#onRead = onRead;
  }

  /** What takes the place of `clock_time_get`. `other` is left the clocks that are not monotonic. */
  importFor(memory: WebAssembly.ImportValue, other: WebAssembly.ImportValue): WebAssembly.ExportValue {
    const ticker = this.#ticker ? wordReader(this.#ticker) : () => 0;
    return clockTimeGet({
      memory,
      other,
      ticker,
      nowNs: () => this.#nowNs(),
      left: this.#left,
      baseUs: this.#baseUs,
      baseNs: this.#baseNs,
    });
  }

  #nowNs(): number {
    this.#reads.real++;
    this.#onRead();
    if (this.#isTicking) this.#leaveTicker();
    const ns = performance.now() * 1e6;
    if (ns > this.#lastNs) this.#lastNs = ns;
    if (--this.#untilCheck <= 0) this.#check(ns);
    return this.#lastNs;
  }

  /** The ticker may have run a little ahead, and time must not go back. */
  #leaveTicker(): void {
    const elapsedUs = (Atomics.load(this.#words!, TIME) - this.#checked.us) >>> 0;
    this.#lastNs = Math.max(this.#lastNs, this.#checked.ns + elapsedUs * 1000);
    this.#isTicking = false;
  }

  #check(ns: number): void {
    const reads = this.#reads.real + this.#reads.ticked;
    this.#untilCheck = STRETCH;
    const words = this.#words;
    if (!words || !this.usesTicker) return;
    const us = Atomics.load(words, TIME);
    const [realNs, tickedNs] = [ns - this.#checked.ns, ((us - this.#checked.us) >>> 0) * 1000];
    const isBusy = reads < STRETCH || realNs < (reads - this.#checked.reads) * BUSY_NS_PER_READ;
    this.#checked = { ns, us, reads };
    if (isBusy) this.#untilCheck = reads < RETRY ? 1 : RETRY;
    if (Atomics.exchange(words, IS_WANTED, Number(isBusy)) === 0 && isBusy) Atomics.notify(words, IS_WANTED);
    if (!isBusy || tickedNs === 0 || Math.abs(realNs - tickedNs) > TOLERANCE_NS) return;
    this.#checked.ns = this.#lastNs;
    [this.#baseUs.value, this.#baseNs.value, this.#left.value] = [us, this.#lastNs, STRETCH];
    [this.#isTicking, this.#untilCheck] = [true, 1];
    this.#reads.ticked += STRETCH;
  }

  /** Before a statement whose nodes are timed, so that the ticker is up by the time that it is planned. */
  wake(): void {
    if (!this.#words || !this.usesTicker) return;
    Atomics.store(this.#words, IS_WANTED, 1);
    Atomics.notify(this.#words, IS_WANTED);
    this.#untilCheck = 1;
  }

  /** The next reads are of the real clock. */
  beExact(): void {
    if (!this.#isTicking) return;
    this.#reads.ticked -= this.#left.value;
    this.#leaveTicker();
    [this.#left.value, this.#untilCheck] = [0, STRETCH];
  }

  /** At the end of a statement. Returns its reads. */
  rest(): ClockReads {
    this.beExact();
    if (this.#words) Atomics.store(this.#words, IS_WANTED, 0);
    const reads = this.#reads;
    [this.#reads, this.#untilCheck] = [{ real: 0, ticked: 0 }, STRETCH];
    this.#checked = { ...this.#checked, ns: performance.now() * 1e6, reads: 0 };
    return reads;
  }
}
