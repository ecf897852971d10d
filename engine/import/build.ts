import { queryJson } from '../postgres/connection.ts';
import { RunFailure } from '../postgres/errors.ts';
import { imageOf, start, type DatabaseImage } from '../postgres/start.ts';
import type { Binaries } from '../postgres/wasm/machine.ts';
import type { LoadProgress, LoadReport } from './script.ts';

export interface DatabaseSummary {
  readonly tableCount: number;
  /** As the planner counts them. */
  readonly rowCount: number;
  readonly statisticsOnlyCount: number;
  readonly emptyCount: number;
  /** As SQL must write it. */
  readonly largestTable: string | null;
}

export interface Built {
  readonly image: DatabaseImage;
  readonly reports: readonly LoadReport[];
  readonly summary: DatabaseSummary;
  readonly testDataSql: string | undefined;
}

const SUMMARY = `
  WITH tables AS (
    SELECT c.oid, sum(greatest(part.reltuples::float8, 0)) AS rows, sum(part.relpages) AS pages, bool_or(planscope_statistics_only(part.oid)) AS statistics_only
    FROM pg_class c LEFT JOIN LATERAL (SELECT relid FROM pg_partition_tree(c.oid) WHERE isleaf) tree ON true
    JOIN pg_class part ON part.oid = coalesce(relid, c.oid)
    WHERE c.oid >= 16384 AND c.relkind IN ('r', 'p') AND NOT c.relispartition GROUP BY 1)
  SELECT json_build_object('tableCount', count(*), 'rowCount', coalesce(sum(rows), 0),
    'statisticsOnlyCount', count(*) FILTER (WHERE statistics_only), 'emptyCount', count(*) FILTER (WHERE pages <= 0),
    'largestTable', (SELECT oid::regclass::text FROM tables ORDER BY rows DESC, oid LIMIT 1))
  FROM tables`;

/** Runs the scripts on a machine of its own, so that whatever fails changes no database. */
export async function buildDatabase(
  binaries: Binaries,
  image: DatabaseImage,
  onProgress: (progress: LoadProgress) => void,
): Promise<Built> {
  const started = await start(binaries, image, { onProgress });
  const summary = await queryJson<DatabaseSummary>(started.machine, SUMMARY);
  const built = await imageOf(started);
  if (!built)
    throw new RunFailure({ kind: 'engine', message: 'A database with temporary tables cannot be kept.' });
  return { image: built, reports: started.reports, summary, testDataSql: started.testData?.sql };
}
