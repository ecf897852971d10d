-- Part of every database. A table has statistics only when pg_class gives it pages and its file is empty,
-- which is what pg_restore_relation_stats leaves.
CREATE FUNCTION pg_catalog.planscope_statistics_only(relation regclass) RETURNS boolean
LANGUAGE sql STRICT STABLE
RETURN (SELECT relkind IN ('r', 'm') AND relpersistence <> 't' AND relpages > 0 AND pg_relation_size(oid) = 0
        FROM pg_class WHERE oid = relation);

-- The tables with statistics only among a table and all that inherit from it.
CREATE FUNCTION pg_catalog.planscope_statistics_only_parts(relation regclass) RETURNS SETOF regclass
LANGUAGE sql STRICT STABLE ROWS 10
BEGIN ATOMIC
  WITH RECURSIVE tree(oid) AS (
    SELECT relation::oid UNION SELECT inhrelid FROM pg_inherits JOIN tree ON inhparent = tree.oid)
  SELECT oid::regclass FROM tree WHERE planscope_statistics_only(oid);
END;

-- Plans a table with statistics only at another size. Its partitions and indexes grow in step.
-- People's Setup scripts call this, so it keeps its name and its meaning.
CREATE FUNCTION pg_catalog.planscope_set_rows(relation regclass, row_count float8) RETURNS void
LANGUAGE plpgsql STRICT AS $$
DECLARE
  parts oid[] := ARRAY(SELECT planscope_statistics_only_parts(relation));
  factor float8 := row_count / (SELECT nullif(sum(reltuples::float8), 0) FROM pg_class WHERE oid = ANY (parts) AND reltuples > 0);
BEGIN
  IF factor IS NULL THEN
    RAISE 'The row count of % cannot be changed.', relation
      USING HINT = 'That works for a table that has statistics, with a row count, and no rows.';
  ELSIF NOT row_count BETWEEN 1 AND 1e15 OR (SELECT max(relpages) * factor >= 2 ^ 31 FROM pg_class WHERE oid = ANY (parts)) THEN
    RAISE 'A row count must be at least 1, and keep each table under 16 TB.';
  END IF;
  -- A foreign key has no more values than its parent has rows. One that is at that limit follows the parent.
  PERFORM pg_restore_attribute_stats('schemaname', schemaname::text, 'relname', tablename::text, 'attname', attname::text,
    'inherited', inherited, 'n_distinct', least(parent_rows * parent_factor, rows * child_factor)::real)
  FROM (
    SELECT s.*, child.reltuples AS rows, parent.reltuples AS parent_rows,
      CASE WHEN conrelid = ANY (parts || relation::oid) THEN factor ELSE 1 END AS child_factor,
      CASE WHEN confrelid = relation THEN factor ELSE 1 END AS parent_factor
    FROM pg_constraint JOIN pg_stats s ON tableid = conrelid AND conkey = ARRAY[attnum]
    JOIN pg_class child ON child.oid = conrelid JOIN pg_class parent ON parent.oid = confrelid
    WHERE contype = 'f' AND conrelid <> confrelid AND NOT parent.relispartition AND parent.reltuples > 0) keys
  WHERE (child_factor <> 1 AND -n_distinct * rows * child_factor > parent_rows) OR (parent_factor <> 1 AND n_distinct >= parent_rows);
  PERFORM pg_restore_relation_stats(
    'schemaname', nspname::text, 'relname', relname::text,
    'relpages', CASE WHEN relpages > 0 THEN least(2 ^ 31 - 1, greatest(least(relpages, CASE relkind WHEN 'i' THEN 2 ELSE 1 END), ceil(relpages * factor)))::int ELSE relpages END,
    'reltuples', (reltuples * factor)::real,
    'relallvisible', ceil(relallvisible * factor)::int)
  FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
  WHERE reltuples > 0
    AND (c.oid = ANY (parts || relation::oid) OR c.oid IN (SELECT indexrelid FROM pg_index WHERE indrelid = ANY (parts)));
END $$;

-- The size that an index on such a table would have if it were built now.
CREATE FUNCTION pg_catalog.planscope_index_size(index regclass, OUT pages float8, OUT tuples float8)
LANGUAGE plpgsql STRICT SECURITY DEFINER SET search_path = pg_catalog SET max_parallel_workers_per_gather = 0 AS $$
DECLARE
  facts record;
  plan json;
  entry_bytes float8;
  keys float8;
BEGIN
  SELECT amname, indrelid::regclass AS relation, pg_get_expr(indpred, indrelid) AS predicate, t.relpages AS table_pages,
    (SELECT sum(coalesce(stawidth * (1 - stanullfrac), nullif(a.attlen, -1), 16))
     FROM pg_attribute a LEFT JOIN pg_statistic ON starelid = indrelid AND staattnum = indkey[a.attnum - 1] AND NOT stainherit
     WHERE a.attrelid = indexrelid) AS width,
    (SELECT string_agg(pg_get_indexdef(indexrelid, n, false), ', ') FROM generate_series(1, indnkeyatts) n) AS key_list,
    -- Equal keys share one entry, if each type's equal values are also the same bytes.
    amname = 'btree' AND NOT indisunique AND indnatts = indnkeyatts AND NOT EXISTS (
      SELECT FROM pg_opclass o WHERE o.oid = ANY (indclass) AND NOT EXISTS (
        SELECT FROM pg_amproc WHERE amprocfamily = opcfamily AND amproclefttype = opcintype AND amprocnum = 4)) AS deduplicates
  INTO facts
  FROM pg_index JOIN pg_class i ON i.oid = indexrelid JOIN pg_am m ON m.oid = i.relam JOIN pg_class t ON t.oid = indrelid
  WHERE indexrelid = index;

  EXECUTE format('EXPLAIN (FORMAT JSON) SELECT FROM ONLY %s WHERE %s', facts.relation, coalesce(facts.predicate, 'true')) INTO plan;
  tuples := plan #>> '{0,Plan,Plan Rows}';
  keys := tuples;
  IF facts.deduplicates THEN
    EXECUTE format('EXPLAIN (FORMAT JSON) SELECT DISTINCT %s FROM ONLY %s WHERE %s', facts.key_list, facts.relation, coalesce(facts.predicate, 'true')) INTO plan;
    keys := plan #>> '{0,Plan,Plan Rows}';
  END IF;
  -- A header of 8 bytes, padded to 8, and a line pointer. A shared entry lists up to 130 rows in 6 bytes each.
  entry_bytes := ceil((8 + facts.width) / 8) * 8 + 4;
  pages := CASE facts.amname
    WHEN 'brin' THEN 2 + ceil(facts.table_pages / 128.0 * (2 * facts.width + 18) / 8152)
    WHEN 'hash' THEN 2 + ceil(tuples * 20 / (0.75 * 8152))
    ELSE 1 + ceil(1.004 * least(tuples * entry_bytes, tuples * 6 + greatest(keys, tuples / 130) * (entry_bytes + 2)) / (0.9 * 8152))
  END;
END $$;
