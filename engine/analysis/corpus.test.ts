import { describe, expect, test } from 'vitest';
import { corpusFiles, hasCorpus, readAll, readOne } from '../testing/plans.ts';
import { expectSoundNumbers, selfTimes } from '../testing/timing.ts';

describe.skipIf(!hasCorpus)('the corpus in PLANSCOPE_CORPUS', () => {
  const files = ['pasted', 'pg-explain', 'regress', 'self-time'].flatMap((folder) => [
    ...corpusFiles(folder),
  ]);

  test('no own amount is negative, and serial plans add up to their Execution Time', () => {
    const plans = files.filter(([name]) => !/negative|INDEX/.test(name)).flatMap(([, text]) => readAll(text));
    expect(plans.filter(expectSoundNumbers).length).toBeGreaterThan(60);
  });

  // Worked out from each file's figures.
  test.each([
    ['initplan-two-users', [0.011, 100.499, 0.092, 0.147]],
    ['pg15-initplan-two-users', [0.006, 101.328, 0.076, 0.114]],
    ['initplan-simple', [2.701, 105.855]],
    ['initplan-result-double', [0.097, 100.285]],
    ['cte-two-scans', [0.008, 100.142, 0.145, 0.002]],
    ['cte-dml-unread', [0.009, 0.502, 100.517]],
    ['loops-rounding', [0.038, 304.083, 1.047, 285.74, 0.26]],
    ['loops-rounding-memoize', [122.769, 526.693, 213.089, 249, 12, 139]],
    ['parallel-no-leader', [0.048, 82.374, 295.881, 113.02]],
    ['parallel-bitmap', [0.017, 51.899, 16.162, 55.637, 42.834]],
    ['parallel-subplan', [24.773, 256.588, 32.73, 4.669, 1.6, 3]],
    ['pg15-subplan-under-gather', [0.015, 43.631, 8.254, 202.024, 14.997]],
  ])('%s', (name, expected) => {
    const plan = readOne(corpusFiles('self-time').get(`${name}.json`));
    expect(selfTimes(plan)).toEqual(expected.map((ms) => expect.closeTo(ms, 2)));
  });
});
