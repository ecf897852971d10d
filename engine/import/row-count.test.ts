import { expect, test } from 'vitest';
import { appended, readRowCount, withRowCount } from './row-count.ts';

test('a row count replaces the one before it, and leaves the rest of the Setup alone', () => {
  const once = withRowCount("SET work_mem = '8MB' -- more", `"o'k"`, 10);
  expect(withRowCount(once, `"o'k"`, 2e9)).toBe(
    `SET work_mem = '8MB'; -- more\nSELECT planscope_set_rows('"o''k"', 2000000000);\n`,
  );
  expect(withRowCount(once, `"o'k"`, undefined)).toBe("SET work_mem = '8MB'; -- more\n");
  expect(appended('', 'ANALYZE;')).toBe('ANALYZE;\n');
});

test.each([
  ['2,500,000', 2.5e6],
  ['2.5M', 2.5e6],
  ['1e9', 1e9],
  ['0', undefined],
  ['many', undefined],
])('%s rows', (text, rows) => {
  expect(readRowCount(text)).toBe(rows);
});
