import { expect, test } from 'vitest';
import { steadiest } from './steadiest.ts';

test.each([
  ['two that agree are enough', [3, 2.8, 1], 2.8, 2],
  ['a slow first run is passed over', [16, 3, 2.9, 1], 2.9, 3],
  ['so is a slow last one', [5, 3, 16, 1], 3, 3],
  ['a long run is not repeated', [500, 1], 500, 1],
  ['nor is one that turns long', [3, 500, 1], 3, 2],
])('%s', async (_, times, shown, count) => {
  let runs = 0;
  const result = await steadiest(async () => {
    const ms = times[runs++];
    return { result: ms, ms, isFinal: ms > 250 };
  });
  expect([result, runs]).toEqual([shown, count]);
});
