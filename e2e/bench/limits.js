import { spawnSync } from 'node:child_process';
import { COMMAND } from '../cli.js';
import { importEngine, printTable, seconds } from './measure.js';
import { bushyPlan, widePlan } from './plans.js';

const SCAN =
  'Seq Scan on t  (cost=0.00..9000.00 rows=1 width=4) (actual time=0.010..90.020 rows=1.00 loops=1)';
const filled = (unit, megabytes = 63) => unit.repeat((megabytes * 2 ** 20) / unit.length);

const INPUTS = {
  '10,000 nodes': () => bushyPlan(10_000),
  '100,000 nodes': () => bushyPlan(100_000),
  '160,000 nodes': () => widePlan(160_000),
  '65 MB': () => filled(' ', 65),
  '63 MB of line breaks': () => filled('\n'),
  '63 MB of empty JSON objects': () => `{"Plan": {"Node Type": "Result", "X": [${filled('{},')}]}}`,
  '100,000 levels of JSON': () => `{"Plan":${'{"Node Type":"Limit","Plans":['.repeat(100_000)}`,
};

/** What a careless pattern would backtrack on. */
const UNITS = [
  ...String.raw`a A 1 1. - ( ) " ' \ | + > = a= , [ { < <a> & # /* -- $ $a . a. : :: é ─ \n (cost=1..`.split(
    ' ',
  ),
  ...' ,\t,\u00a0,- ,> ,a: ,A ,->  ,a b,(a ," ",1 ,using ,on ,x=1 ,LOG: ,SubPlan 1 ,NOT (,```'.split(','),
];
const property = (name) => (text) => `${SCAN}\n  ${name}${text}!\n  Rows Removed by Filter: 900000`;
const PLACES = [
  ...[
    (text) => text,
    (text) => `${text}\n${SCAN}`,
    (text) => `${SCAN}${text}!`,
    (text) => SCAN.replace(' t ', ` ${text}! `),
    ...['', '->  ', 'Filter: ', 'Buffers: ', 'Sort Key: '].map(property),
    (text) => `${SCAN}\nTrigger ${text}!`,
    (text) => `${SCAN}\nSettings: ${text}!`,
    (text) => `[{"Plan":{"Node Type":"Result","Filter":"${text}"}}]`,
    (text) => `- Plan:\n    Node Type: "Result"\n    Filter: ${text}`,
    (text) => `<explain><Query><Plan><Node-Type>${text}</Node-Type></Plan></Query></explain>`,
    (text) => `${text} LOG:  duration: 1.0 ms  plan:\n\t${SCAN}`,
  ].map((place) => ['plan', place]),
  ['script', (text) => `SELECT ${text}`],
  ['link', (text) => `v1.${text}`],
  ['import', (text) => text],
  ['import', (text) => `a,b\n${text}`],
];

async function benchLongLines() {
  const { exercise } = await importEngine();
  const row = { Lines: UNITS.length * PLACES.length };
  for (const length of [10_000, 100_000]) {
    const times = [];
    for (const [use, place] of PLACES)
      for (const unit of UNITS)
        times.push(await seconds(() => exercise(use, place(unit.repeat(length / unit.length)))));
    const all = times.reduce((a, b) => a + b);
    row[`${length.toLocaleString('en-US')} characters`] =
      `${all.toFixed(1)} s, slowest ${Math.max(...times).toFixed(2)} s`;
  }
  printTable('Long lines', [row]);
}

export async function benchLimits() {
  const rows = [];
  for (const [name, make] of Object.entries(INPUTS)) {
    const options = { input: make(), encoding: 'utf8', stdio: ['pipe', 'ignore', 'pipe'] };
    let result;
    const taken = await seconds(
      () => (result = spawnSync(process.execPath, ['--max-old-space-size=1024', COMMAND, 'report'], options)),
    );
    const outcome = result.status === 0 ? 'Reported' : result.stderr.split('\n')[0].replace(/^stdin\S* /, '');
    rows.push({ Input: name, Time: `${taken.toFixed(1)} s`, Outcome: outcome });
  }
  printTable('Limits', rows);
  await benchLongLines();
}
