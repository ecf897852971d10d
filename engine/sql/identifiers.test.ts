import { expect, test } from 'vitest';
import { openSession, rowsOf } from '../testing/session.ts';
import { quoteIdentifier } from './identifiers.ts';

test('names are quoted exactly when PostgreSQL quotes them', async () => {
  const names = `SELECT word FROM pg_get_keywords() UNION SELECT unnest('{a1,1a,A,é,a$,_a,"a b","a\\"b"}'::text[])`;
  // A preview has room for neither a row a name nor one value with all of them.
  const groups = await rowsOf(
    await openSession('empty'),
    `SELECT json_object_agg(word, quote_ident(word))
     FROM (SELECT word, ntile(100) OVER (ORDER BY word) AS part FROM (${names}) n) p GROUP BY part`,
  );
  const expected = groups.flatMap(([json]) => Object.entries(JSON.parse(json)));
  expect(expected.length).toBeGreaterThan(500);
  expect(expected.map(([word]) => [word, quoteIdentifier(word)])).toEqual(expected);
});
