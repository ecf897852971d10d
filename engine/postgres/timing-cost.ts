import { queryJson } from './connection.ts';
import type { ClockReads } from './wasm/clock.ts';
import type { Machine } from './wasm/machine.ts';

/** What node timing adds for each read of the clock on this machine, in milliseconds. */
export type TimingCost = ClockReads;

const ROUNDS = 5;

/** Times a statement that does little but pass rows on, without node timing and with either clock. */
export async function measureTimingCost(machine: Machine): Promise<TimingCost> {
  const runs = { off: [], real: [], ticked: [] } as Record<
    'off' | keyof ClockReads,
    { ms: number; reads: ClockReads }[]
  >;
  try {
    for (let round = 0; round < ROUNDS; round++) {
      for (const [way, results] of Object.entries(runs)) {
        machine.clock.usesTicker = way === 'ticked';
        const [plan] = await queryJson<Record<string, number>[]>(
          machine,
          `EXPLAIN (ANALYZE, TIMING ${way !== 'off'}, FORMAT JSON) SELECT pg_catalog.count(*) FROM (SELECT pg_catalog.generate_series(1, 20000)) rows`,
        );
        results.push({ ms: plan!['Execution Time']!, reads: machine.lastClockReads });
      }
    }
  } finally {
    machine.clock.usesTicker = true;
  }
  // Whatever else the machine does only ever adds time.
  const [off, real, ticked] = Object.values(runs).map((results) =>
    results.reduce((a, b) => (b.ms < a.ms ? b : a)),
  );
  const ofReal = Math.max(0, real!.ms - off!.ms) / real!.reads.real;
  const rest = Math.max(0, ticked!.ms - off!.ms - ofReal * ticked!.reads.real);
  return {
    real: ofReal,
    ticked: ticked!.reads.ticked > ticked!.reads.real ? rest / ticked!.reads.ticked : 0,
  };
}
