import { readFileSync } from 'node:fs';
import { openSession } from '../session.ts';

const fixture = (name) => readFileSync(new URL(name, import.meta.url), 'utf8');

export const CASES = fixture('statements.sql')
  .split('\n')
  .filter((line) => line !== '' && !line.startsWith('--'));

export const EVERYTHING =
  'analyze, verbose, wal, io, memory, settings, serialize, debug, range_table, plan_advice';

export const openOracle = () => openSession('empty', fixture('schema.sql'));
