import { expect, test } from 'vitest';
import { formatBytes, formatCompact, formatMs, formatShare } from './quantities.ts';

test('a value that rounds up to the next unit is shown in that unit', () => {
  expect([0.0004, 0.9996, 9.996, 99.96, 999.6, 150_000].map(formatMs)).toEqual([
    '0.000 ms',
    '1.00 ms',
    '10.0 ms',
    '100 ms',
    '1.00 s',
    '2.50 min',
  ]);
  expect([9999, 10_000, 999_400, 999_600, 4.5e9].map(formatCompact)).toEqual([
    '9,999',
    '10.0k',
    '999k',
    '1.00M',
    '4.50B',
  ]);
});

test('sizes count in 1024s, as PostgreSQL’s do', () => {
  expect([1023, 8192, 1_572_864].map(formatBytes)).toEqual(['1,023 B', '8 kB', '1.50 MB']);
});

test('a small share is not shown as none', () => {
  expect([0, 0.001, 0.554].map(formatShare)).toEqual(['0%', '<1%', '55%']);
});
