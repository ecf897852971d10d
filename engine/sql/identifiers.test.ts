import { expect, test } from 'vitest';
import { openSession, rowsOf } from '../testing/session.ts';
import { quoteIdentifier } from './identifiers.ts';

test('names are quoted exactly when PostgreSQL quotes them', async () => {
  const names = `SELECT word FROM pg_get_keywords() UNION SELECT unnest('{a1,1a,A,é,a$,_a,"a b","a\\"b"}'::text[])`;
  const [[json]] = await rowsOf(
    await openSession('empty'),
    `SELECT json_object_agg(word, quote_ident(word)) FROM (${names}) n`,
  );
  const expected = JSON.parse(json);
  expect(Object.keys(expected).map(quoteIdentifier)).toEqual(Object.values(expected));
});
