import { pathToFileURL } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { build } from 'vite';
import { median, printTable, repeat } from './measure.js';
import { SHAPES } from './plans.js';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');
const OUT = '.cache/bench-engine';

function heapBytes() {
  // The last match of any regular expression holds on to its whole input.
  /x/.exec('x');
  collectGarbage();
  collectGarbage();
  return process.memoryUsage().heapUsed;
}

export async function benchReading() {
  const input = { read: 'engine/read/read.ts', write: 'engine/write/write.ts' };
  await build({
    configFile: false,
    publicDir: false,
    logLevel: 'warn',
    build: { ssr: true, outDir: OUT, rolldownOptions: { input } },
  });
  const { readPlans } = await import(pathToFileURL(`${OUT}/read.js`));
  const { plansToString } = await import(pathToFileURL(`${OUT}/write.js`));

  const rows = [];
  for (const [shape, make] of Object.entries(SHAPES)) {
    for (const format of ['text', 'json', 'yaml', 'xml']) {
      const [small, large] = [1000, 10_000].map((nodes) =>
        Buffer.from(plansToString([readPlans(make(nodes)).plans[0].plan], format)).toString(),
      );
      // Ten small plans against one large, so that both pay for the same amount of garbage.
      const batches = [Array.from({ length: 10 }, () => small), [large]];
      const measure = (texts) => {
        const before = heapBytes();
        const start = performance.now();
        const kept = texts.map((text) => readPlans(text));
        const ms = performance.now() - start;
        return { ms: ms / kept.length, bytes: (heapBytes() - before) / kept.length };
      };
      const runs = await repeat(7, () => batches.map(measure));
      const of = (size, key) => median(runs.map((run) => run[size][key]));
      rows.push({
        Plan: `${shape}, ${format}`,
        '1,000 nodes': `${of(0, 'ms').toFixed(0)} ms`,
        '10,000 nodes': `${of(1, 'ms').toFixed(0)} ms`,
        Time: `${(of(1, 'ms') / of(0, 'ms')).toFixed(1)}×`,
        Memory: `${(of(1, 'bytes') / of(0, 'bytes')).toFixed(1)}×`,
        Input: `${(large.length / small.length).toFixed(1)}×`,
      });
    }
  }
  printTable('Reading', rows);
}
