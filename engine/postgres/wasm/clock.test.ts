import { beforeAll, expect, test } from 'vitest';
import { startTicker } from '../../../cli/engine-files.ts';
import { loadEngine, planOf, rowsOf } from '../../testing/session.ts';
import { Session } from '../session.ts';
import { measureTimingCost } from '../timing-cost.ts';
import { Clock } from './clock.ts';
import { tickerMemory } from './ticker.ts';

const open = async (ticker) => {
  const { binaries, read } = await loadEngine();
  return Session.open({ ...binaries, ticker }, { files: await read('shop') });
};

/** The clock as PostgreSQL calls it. */
function reader(ticker) {
  const memory = new WebAssembly.Memory({ initial: 1 });
  const clock = new Clock(ticker, () => {});
  const read = clock.importFor(memory, () => 28);
  const result = new BigInt64Array(memory.buffer, 8, 1);
  return { clock, read, nowNs: () => read(1, 0n, 8) || Number(result[0]) };
}

let ticker;
beforeAll(() => void (ticker = startTicker()));

test('time never goes back and ends on the real time, whether the ticker runs, is stuck or is absent', () => {
  for (const memory of [ticker, tickerMemory(), undefined]) {
    const { clock, read, nowNs } = reader(memory);
    clock.wake();
    const times = Float64Array.from({ length: 300_000 }, nowNs);
    expect(times.findIndex((ns, at) => ns < (times[at - 1] ?? 0))).toBe(-1);
    clock.beExact();
    const before = Math.floor(performance.now() * 1e6);
    expect(nowNs()).toBeGreaterThanOrEqual(before);
    const { real, ticked } = clock.rest();
    expect([real + ticked, memory === ticker ? 0 : ticked]).toEqual([300_001, 0]);
    expect(read(0, 0n, 8)).toBe(28);
  }
});

test('a timed statement reads the ticker, which is told to sleep afterwards', async ({ skip }) => {
  skip(!ticker, 'There is one core.');
  const session = await open(ticker);
  const ticked = async () =>
    (await planOf(session, 'SELECT count(*) FROM order_items')).result.clockReads.ticked;
  await expect.poll(ticked, { timeout: 50_000 }).toBeGreaterThan(0);
  expect(new Int32Array(ticker.buffer)[32]).toBe(0);
});

test('without a ticker, every read is counted and has a cost, and the date is right', async () => {
  const session = await open(undefined);
  const { clockReads } = (await planOf(session, 'SELECT count(*) FROM orders')).result;
  expect(clockReads).toEqual({ real: expect.closeTo(60_000, -2), ticked: 0 });
  expect(await session.use(measureTimingCost)).toEqual({ real: expect.toSatisfy((ms) => ms > 0), ticked: 0 });
  const before = Date.now();
  const [[ms]] = await rowsOf(session, 'SELECT extract(epoch FROM clock_timestamp()) * 1000');
  expect([before, Math.floor(ms), Date.now()]).toSatisfy(([from, at, to]) => from - 1 <= at && at <= to);
});
