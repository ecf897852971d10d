import type { Internals } from './internals.ts';

const RELATION_CLASS_ROW = 48;
const CLASS = { pages: 96, tuples: 100, visiblePages: 104, persistence: 118, kind: 119 };
const MAIN_FORK = 0;

/** What pg_class says of a table or an index. */
export interface StatedSize {
  readonly pages: number;
  /** Negative before the first ANALYZE. */
  readonly tuples: number;
  readonly visiblePages: number;
  /** The same test as `planscope_statistics_only` in SQL. */
  readonly isStatisticsOnly: boolean;
}

/** The relation must be locked. */
export function statedSize(pg: Internals, oid: number): StatedSize {
  const relation = pg.call('RelationIdGetRelation', oid);
  const row = pg.word(relation + RELATION_CLASS_ROW);
  const pages = pg.word(row + CLASS.pages) | 0;
  const size = {
    pages,
    tuples: pg.float(row + CLASS.tuples),
    visiblePages: pg.word(row + CLASS.visiblePages),
    isStatisticsOnly:
      pages > 0 &&
      'rm'.includes(pg.char(row + CLASS.kind)) &&
      pg.char(row + CLASS.persistence) !== 't' &&
      pg.call('RelationGetNumberOfBlocksInFork', relation, MAIN_FORK) === 0,
  };
  pg.call('RelationClose', relation);
  return size;
}
