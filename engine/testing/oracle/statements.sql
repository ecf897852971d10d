-- One case a line: any statements that prepare it, and last the one to explain.

-- Scans
SELECT 1
SELECT 1 WHERE false
SELECT * FROM a WHERE false
SELECT * FROM a JOIN b ON false
SELECT FROM c
TABLE c
SELECT * FROM c t WHERE x > 3
SELECT * FROM c WHERE x > 0
SELECT * FROM c WHERE now() > '2000-01-01'
SELECT * FROM a WHERE id = 7
SELECT * FROM a WHERE id < 20 AND v <> 'v3'
SELECT * FROM a ORDER BY id DESC LIMIT 3
SELECT id FROM a WHERE id BETWEEN 5 AND 9
SELECT id FROM a ORDER BY id DESC LIMIT 3
SELECT * FROM a WHERE id IN (1, 500, 2900)
SELECT * FROM a ORDER BY p <-> point(3, 3) LIMIT 2
SELECT * FROM a WHERE k = 3
SELECT * FROM a WHERE k = 3 OR v = 'v9'
SET enable_indexscan = off; SET cpu_tuple_cost = 1; SELECT * FROM a WHERE k = 3 AND id < 90
SET enable_seqscan = off; SELECT * FROM wide WHERE id = 77
SELECT * FROM a WHERE ctid = '(0,1)'
SELECT * FROM a WHERE ctid IN ('(0,1)', '(1,1)') AND k = 1
SELECT * FROM a WHERE ctid < '(1,0)'
SELECT * FROM a TABLESAMPLE SYSTEM (100)
SELECT * FROM a TABLESAMPLE BERNOULLI (1 + 2) REPEATABLE (7) WHERE k > 3
SELECT * FROM generate_series(1, 5)
SELECT * FROM generate_series(1, 5) WITH ORDINALITY g (n, o) WHERE n > 1
SELECT * FROM ROWS FROM (generate_series(1, 2), unnest('{a,b}'::text[])) r
SELECT * FROM JSON_TABLE('[1,2]', '$[*]' COLUMNS (n int PATH '$')) j WHERE n > 1
SELECT * FROM XMLTABLE('/r/i' PASSING '<r><i>1</i></r>' COLUMNS n int PATH '.')
VALUES (1, 'a'), (2, 'b')
SELECT * FROM (VALUES (1), (2), (3)) v (n) WHERE n > 1
SELECT * FROM (SELECT * FROM c LIMIT 5) s WHERE x > 1
SELECT * FROM (SELECT * FROM c OFFSET 0) s
SELECT * FROM barrier WHERE v LIKE '%1'
SELECT * FROM c_file WHERE x > 2
SELECT generate_series(1, x) FROM c
SELECT relname FROM pg_class WHERE oid = 1259
CREATE TEMP TABLE t AS TABLE a; SELECT count(*) FROM t
SET enable_seqscan = off; TABLE c
SET enable_sort = off; SELECT * FROM c ORDER BY y

-- Joins
SELECT * FROM a JOIN b ON b.a_id = a.id
SELECT * FROM c, c d
SELECT * FROM c JOIN c d ON c.x < d.y
SELECT * FROM c LEFT JOIN c d ON c.x < d.y WHERE d.y IS DISTINCT FROM 2
SELECT * FROM c JOIN a ON a.id = c.x
SELECT * FROM b LEFT JOIN c ON c.x = b.n
SELECT * FROM c LEFT JOIN b ON c.x = b.n
SELECT * FROM c FULL JOIN b ON c.x = b.n
SELECT * FROM c JOIN c d USING (x, y)
SELECT * FROM b WHERE EXISTS (SELECT FROM c WHERE x = n)
SELECT * FROM c WHERE EXISTS (SELECT FROM wide WHERE wide.id = c.x)
SELECT * FROM b WHERE NOT EXISTS (SELECT FROM c WHERE x = n)
SELECT * FROM c WHERE NOT EXISTS (SELECT FROM wide WHERE wide.id = c.x)
SELECT * FROM c WHERE EXISTS (SELECT FROM c d WHERE d.x > c.x)
SELECT * FROM c WHERE NOT EXISTS (SELECT FROM c d WHERE d.x > c.x)
SET enable_hashjoin = off; SELECT * FROM a JOIN b USING (id)
SET enable_hashjoin = off; SELECT * FROM c LEFT JOIN c d ON c.x = d.y AND c.y <> d.x
SET enable_hashjoin = off; SELECT * FROM c FULL JOIN c d USING (x)
SET enable_hashjoin = off; SET enable_nestloop = off; SELECT * FROM c WHERE x IN (SELECT id FROM wide)
SET enable_hashjoin = off; SET enable_nestloop = off; SELECT * FROM c WHERE NOT EXISTS (SELECT FROM c d WHERE d.y = c.x)
SET enable_hashjoin = off; SET enable_mergejoin = off; SELECT * FROM b JOIN a ON a.id = b.n
SET work_mem = '64kB'; SET enable_mergejoin = off; SELECT * FROM wide w JOIN wide x USING (filler)
SET work_mem = '64kB'; SET enable_mergejoin = off; SET enable_nestloop = off; SELECT * FROM wide w JOIN wide x USING (filler) WHERE x.id % 1 = 0
SELECT * FROM c, LATERAL (SELECT * FROM a WHERE k = c.y LIMIT 1) l
SELECT * FROM b JOIN c ON c.x = b.n WHERE c.y = 99
SELECT * FROM a JOIN b ON b.a_id = a.id JOIN c ON c.x = b.n JOIN part ON part.id = c.x

-- Sorts and aggregates
SELECT * FROM c ORDER BY y DESC NULLS LAST, x
SELECT * FROM wide ORDER BY filler COLLATE "C" LIMIT 3
SELECT * FROM c ORDER BY x USING >
SET work_mem = '64kB'; SELECT * FROM wide ORDER BY filler
SELECT * FROM a ORDER BY k, v LIMIT 100
SELECT * FROM a ORDER BY id, v LIMIT 5
SELECT * FROM a ORDER BY v, k LIMIT 40
SET work_mem = '64kB'; SELECT * FROM (SELECT id / 2000 g, filler FROM wide ORDER BY 1) s ORDER BY g, filler
SELECT count(*) FROM a
SELECT min(id), max(id) FROM a
SELECT count(DISTINCT y), string_agg(x::text, ', ' ORDER BY x) FROM c
SELECT y, count(*) FROM c GROUP BY y
SELECT y, count(*) FROM c GROUP BY y HAVING count(*) > 3
SET enable_hashagg = off; SELECT y, sum(x) FROM c GROUP BY y
SET enable_hashagg = off; SELECT y FROM c GROUP BY y
SET work_mem = '64kB'; SET enable_sort = off; SELECT filler, count(*) FROM wide GROUP BY 1
SELECT x, y, count(*) FROM c GROUP BY ROLLUP (x, y)
SELECT x, y FROM c GROUP BY GROUPING SETS (x, y)
SET enable_hashagg = off; SELECT x, y, count(*) FROM c GROUP BY CUBE (x, y)
SELECT count(*) FROM c GROUP BY GROUPING SETS ((), ())
SELECT DISTINCT y FROM c
SELECT DISTINCT ON (y) * FROM c ORDER BY y, x
SELECT x, sum(x) OVER (PARTITION BY y ORDER BY x ROWS 1 PRECEDING) FROM c
SELECT rank() OVER (ORDER BY x), count(*) OVER () FROM c
SELECT * FROM (SELECT row_number() OVER "my window" n FROM c WINDOW "my window" AS (ORDER BY x)) s WHERE n < 3
SELECT * FROM c LIMIT 2 OFFSET 3
SELECT * FROM c ORDER BY y FETCH FIRST 1 ROW WITH TIES
SELECT * FROM c LIMIT 0

-- Set operations and partitions
TABLE c UNION ALL TABLE c
TABLE c UNION TABLE c
TABLE c INTERSECT TABLE c
TABLE c EXCEPT ALL TABLE c
SET enable_hashagg = off; TABLE c INTERSECT ALL TABLE c
SET enable_hashagg = off; TABLE c EXCEPT TABLE c
(SELECT id FROM a UNION ALL SELECT id FROM b) ORDER BY id LIMIT 5
TABLE part
SELECT * FROM part WHERE id = 5
SELECT * FROM part WHERE id > 250
SELECT * FROM part WHERE id = (SELECT 150)
SELECT * FROM part ORDER BY k LIMIT 3
SELECT * FROM part WHERE id = length(current_user)
SELECT * FROM part WHERE id = 9000 + length(current_user)
SET enable_partitionwise_aggregate = on; SELECT k, count(*) FROM part GROUP BY k
SET enable_partitionwise_join = on; SELECT * FROM part p JOIN part q USING (id, k)
TABLE parent

-- Subplans and CTEs
SELECT (SELECT 1), (SELECT max(x) FROM c)
SELECT * FROM c WHERE x > (SELECT avg(x) FROM c)
SELECT (SELECT count(*) FROM b WHERE n = x) FROM c
SELECT * FROM c WHERE y = 1 OR x IN (SELECT n FROM b)
SELECT * FROM c WHERE x > ALL (SELECT n FROM b)
SELECT EXISTS (SELECT FROM c), ARRAY(SELECT x FROM c)
SELECT * FROM c WHERE (x, y) = (SELECT 1, 1)
SELECT CASE WHEN x > 99 THEN (SELECT n FROM b WHERE id = x) END FROM c
SELECT (SELECT (SELECT c.x + d.x) FROM c d LIMIT 1) FROM c
SELECT * FROM c WHERE (SELECT false)
WITH w AS MATERIALIZED (TABLE c) SELECT * FROM w WHERE x > 1
WITH w AS (TABLE c) SELECT * FROM w, w v
WITH "a b: c" AS MATERIALIZED (WITH "a b: c" AS MATERIALIZED (TABLE c) TABLE "a b: c") TABLE "a b: c"
WITH RECURSIVE r AS (SELECT 1 n UNION ALL SELECT n + 1 FROM r WHERE n < 5) TABLE r
WITH RECURSIVE r AS (SELECT 1 n UNION SELECT y FROM r JOIN c ON x = n) TABLE r

-- Writing
INSERT INTO c VALUES (1, 1)
INSERT INTO c TABLE c RETURNING x + 1
INSERT INTO b VALUES (5000, 1, 1)
INSERT INTO b VALUES (1, 1, 1) ON CONFLICT DO NOTHING
INSERT INTO b VALUES (1, 1, 1), (2, 1, 1) ON CONFLICT (id) DO UPDATE SET n = 9 WHERE b.n > 1
INSERT INTO b VALUES (1, 1, 1) ON CONFLICT (id) DO SELECT FOR UPDATE RETURNING *
INSERT INTO audited VALUES (1), (2)
INSERT INTO part VALUES (1, 1), (150, 1)
INSERT INTO ruled VALUES (1)
UPDATE c SET y = 0 WHERE x = 1
UPDATE c t SET (x, y) = (SELECT id, n FROM b WHERE id = t.x) RETURNING old.x, new.x
UPDATE b SET n = c.y FROM c WHERE c.x = b.id
UPDATE part SET k = k + 0 WHERE k = 1
UPDATE parent SET id = 2
DELETE FROM c WHERE x > 5
DELETE FROM a WHERE id = 1
DELETE FROM part p WHERE id < 150
DELETE FROM c WHERE false
MERGE INTO c USING b ON c.x = b.id AND b.id < 5 WHEN MATCHED AND x = 1 THEN DELETE WHEN MATCHED THEN UPDATE SET y = n WHEN NOT MATCHED AND n = 0 THEN INSERT VALUES (id, n)
MERGE INTO c USING b ON c.x = b.id WHEN MATCHED THEN DO NOTHING
WITH d AS (DELETE FROM c RETURNING x) SELECT count(*) FROM d
WITH u AS (UPDATE c SET y = 1) SELECT 1
SELECT * FROM a WHERE id = 1 FOR UPDATE
CREATE TABLE t AS TABLE c
CREATE TABLE t AS TABLE c WITH NO DATA
CREATE MATERIALIZED VIEW m AS SELECT count(*) FROM c
DECLARE cur CURSOR FOR SELECT * FROM a ORDER BY id
PREPARE q(int) AS SELECT * FROM a WHERE id = $1; EXECUTE q(3)
SET plan_cache_mode = force_generic_plan; PREPARE q(int) AS SELECT * FROM part WHERE id = $1; EXECUTE q(3)

-- Parallel plans, run by their leader alone
SET parallel_setup_cost = 0; SET min_parallel_table_scan_size = 0; SELECT count(*) FROM wide
SET parallel_setup_cost = 0; SET parallel_tuple_cost = 0; SET min_parallel_table_scan_size = 0; SELECT * FROM wide ORDER BY filler
SET parallel_setup_cost = 0; SET parallel_tuple_cost = 0; SET min_parallel_table_scan_size = 0; SELECT count(*) FROM wide JOIN a USING (id)
SET parallel_setup_cost = 0; SET parallel_tuple_cost = 0; SET min_parallel_table_scan_size = 0; SELECT k, count(*) FROM part GROUP BY k
SET debug_parallel_query = on; TABLE c

-- Names, literals and settings of every kind
SELECT * FROM "odd schema"."a.b ""c"" on d" WHERE "(cost=1..2)" = 'x' ORDER BY "<&>", "it's", "größe😀"
SET enable_seqscan = off; SELECT "x, y" FROM "odd schema"."a.b ""c"" on d" "on" ORDER BY 1
SET enable_seqscan = off; SET enable_indexscan = off; SELECT * FROM "odd schema"."a.b ""c"" on d" "A  (actual rows=1 loops=1)" WHERE "x, y" = 1
SELECT "select", count(*) FROM "order" "left" GROUP BY "select", "Upper"
SELECT * FROM U&"two\000Alines" WHERE "Filter: x" = 1
SELECT * FROM a WHERE v = 'it''s "quoted", (open [ <b>&amp;</b> \ $1 +'
SELECT * FROM a WHERE v = E'line one\n  ->  Seq Scan on x\nFilter: y\n\n(1 row)\n'
SELECT * FROM a WHERE v = E'tab\there \x01 é 😀'
SELECT 'true', '123', '', ARRAY[1, 2], ROW(1, 'a, b') FROM c "123"
SET search_path = "odd schema", public; SET work_mem = '5MB'; TABLE c
SET compute_query_id = on; TABLE c
SET track_io_timing = on; VACUUM FULL wide; SELECT count(*) FROM wide
SET pg_plan_advice.advice = 'SEQ_SCAN(a) HASH_JOIN(nowhere)'; SELECT * FROM a WHERE id = 1
