import type { Hooks, Internals } from './internals.ts';
import { statedSize, type StatedSize } from './relation.ts';

const ENTRY = { kind: 12, relation: 16, inherits: 20 };
const REL = { indexes: 116, pages: 124, tuples: 128, visibleFraction: 136 };
const INDEX = {
  oid: 4,
  pages: 16,
  tuples: 24,
  height: 32,
  keyCount: 40,
  keys: 44,
  method: 80,
  predicate: 88,
};
const RTE_RELATION = 0;
const BTREE = 403;
/** For a column without statistics. */
const ASSUMED_KEY_BYTES = 8;
/** What a page holds, less the 30% that an inner page is left free. */
const INNER_PAGE_BYTES = 0.7 * 8152;

/** The levels above the leaves. Only a superuser can read the real number, so it is worked out from the size. */
export function btreeHeight(pages: number, keyBytes: number): number {
  const fanOut = Math.max(2, Math.floor(INNER_PAGE_BYTES / (Math.ceil((8 + keyBytes) / 8) * 8 + 4)));
  let height = 0;
  // The most pages that a tree of this height has, with its metapage.
  for (let [level, capacity] = [1, 2]; capacity < pages; height++) capacity += level *= fanOut;
  return height;
}

function bytesOfKey(pg: Internals, table: number, index: number): number {
  let bytes = 0;
  for (let key = 0; key < pg.word(index + INDEX.keyCount); key++) {
    const column = pg.word(pg.word(index + INDEX.keys) + 4 * key);
    const [owner, number] = column === 0 ? [pg.word(index + INDEX.oid), key + 1] : [table, column];
    bytes += pg.call('get_attavgwidth', owner, number) || ASSUMED_KEY_BYTES;
  }
  return bytes;
}

/** Replaces the sizes that the planner took from the empty files, before it looks at them. */
export function sizeHooks(pg: Internals, planned: Set<string>): Hooks {
  let isEstimating = false;

  /** An index that was made here has its metapage and no rows. Estimating one plans its table again. */
  const indexSize = (oid: number): Pick<StatedSize, 'pages' | 'tuples'> => {
    const stated = statedSize(pg, oid);
    if (isEstimating || (stated.pages > 0 && stated.tuples > 0)) return stated;
    isEstimating = true;
    try {
      const [pages, tuples] = pg.sql(`SELECT * FROM pg_catalog.planscope_index_size(${oid})`)[0]!;
      return { pages: Math.min(Number(pages), 2 ** 31), tuples: Number(tuples) };
    } finally {
      isEstimating = false;
    }
  };

  const resize = (rel: number, oid: number, { pages, tuples, visiblePages }: StatedSize): void => {
    // Without a row count, the planner has filled its minimum of pages by the width of a row.
    const density = pg.double(rel + REL.tuples) / Math.max(1, pg.word(rel + REL.pages));
    const rows = Math.round(tuples < 0 ? density * pages : tuples);
    pg.setWord(rel + REL.pages, pages);
    pg.setDouble(rel + REL.tuples, rows);
    pg.setDouble(rel + REL.visibleFraction, Math.min(1, visiblePages / pages));
    for (const index of pg.list(pg.word(rel + REL.indexes))) {
      const size = indexSize(pg.word(index + INDEX.oid));
      const isPartial = pg.word(index + INDEX.predicate) !== 0;
      pg.setWord(index + INDEX.pages, size.pages);
      pg.setDouble(
        index + INDEX.tuples,
        isPartial ? Math.min(rows, Math.max(0, Math.round(size.tuples))) : rows,
      );
      if (pg.word(index + INDEX.method) === BTREE)
        pg.setWord(index + INDEX.height, btreeHeight(size.pages, bytesOfKey(pg, oid, index)));
    }
  };

  return {
    build_simple_rel_hook(proceed, _root, rel, entry) {
      if (pg.word(entry + ENTRY.kind) === RTE_RELATION && !pg.flag(entry + ENTRY.inherits)) {
        const oid = pg.word(entry + ENTRY.relation);
        const size = statedSize(pg, oid);
        if (size.isStatisticsOnly) {
          planned.add(pg.text(pg.call('get_rel_name', oid)));
          resize(rel, oid, size);
        }
      }
      proceed();
    },
  };
}
