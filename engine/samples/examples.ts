import type { ExplainOptions } from '../sql/options.ts';

export interface Example {
  readonly title: string;
  readonly topic:
    | 'Scans'
    | 'Joins'
    | 'Sorting and grouping'
    | 'Subqueries'
    | 'Large tables'
    | 'Writing'
    | 'Inside PostgreSQL';
  /** Two sentences: what happens, and what to take from it. */
  readonly lesson: string;
  readonly sql: string;
  readonly options?: ExplainOptions;
  /** The view that it opens on. */
  readonly view?: 'planner' | 'executor';
}

/** All run on `shop`. The first is what a first visit opens on. */
export const EXAMPLES: readonly Example[] = [
  {
    title: 'A missing index',
    topic: 'Scans',
    lesson:
      'No index covers product_id, so a Seq Scan reads every order line to keep about twenty. ' +
      'Uncomment the first line and run again, or press Try a fix, to see what an index changes.',
    sql: `-- CREATE INDEX ON order_items (product_id);
SELECT c.name, o.ordered_at, i.quantity
FROM order_items i
JOIN orders o ON o.id = i.order_id
JOIN customers c ON c.id = o.customer_id
WHERE i.product_id = 1200
ORDER BY o.ordered_at DESC;`,
  },
  {
    title: 'Index Scan and Index Only Scan',
    topic: 'Scans',
    lesson:
      'The first half needs a column that the index lacks, so it fetches each row from the table. ' +
      'The second half is answered by the index alone and touches far fewer buffers.',
    sql: `(SELECT total FROM orders ORDER BY customer_id LIMIT 2000)
UNION ALL
(SELECT customer_id FROM orders ORDER BY customer_id LIMIT 2000);`,
  },
  {
    title: 'Combining indexes with bitmaps',
    topic: 'Scans',
    lesson:
      'Each index marks its matches in a bitmap, and BitmapOr and BitmapAnd combine them. ' +
      'The table is then read once, in page order, for the rows that are left.',
    sql: `SELECT *
FROM orders
WHERE (customer_id < 3 OR customer_id > 9800)
  AND ordered_at BETWEEN '2025-05-01' AND '2025-05-10';`,
  },
  {
    title: 'GIN for jsonb',
    topic: 'Scans',
    lesson:
      'A GIN index holds every key and value inside the documents, so it can answer the containment operator @>. ' +
      'It cannot answer ->> with =, which would need an expression index.',
    sql: `SELECT name, price
FROM products
WHERE attributes @> '{"color": "purple", "material": "bamboo"}';`,
  },
  {
    title: 'BRIN: a tiny, lossy index',
    topic: 'Scans',
    lesson:
      'Orders are stored in time order, so a BRIN index need only know each page range’s earliest and latest time. ' +
      'It finds pages and not rows, which shows as Rows Removed by Index Recheck.',
    sql: `SELECT count(*), sum(total)
FROM orders
WHERE ordered_at >= '2025-06-01' AND ordered_at < '2025-06-04';`,
  },
  {
    title: 'A partial index under LIMIT',
    topic: 'Scans',
    lesson:
      'The index holds only pending orders, already in time order, so there is nothing to filter or sort. ' +
      'Limit stops the scan after ten rows, which is why it returns fewer than were estimated.',
    sql: `SELECT id, ordered_at, total
FROM orders
WHERE status = 'pending'
ORDER BY ordered_at
LIMIT 10
FOR UPDATE SKIP LOCKED;`,
  },
  {
    title: 'By address and by sample',
    topic: 'Scans',
    lesson:
      'A ctid is a row’s page and slot, so Tid Scan and Tid Range Scan go straight to it without an index. ' +
      'Sample Scan reads a random few of the pages, for a quick look at a large table.',
    sql: `SELECT id FROM orders WHERE ctid = '(3,7)'
UNION ALL
SELECT id FROM orders WHERE ctid >= '(10,0)' AND ctid < '(12,0)'
UNION ALL
SELECT id FROM orders TABLESAMPLE SYSTEM (2) REPEATABLE (1);`,
  },
  {
    title: 'Rows that come from no table',
    topic: 'Scans',
    lesson:
      'Functions, VALUES lists and JSON documents are scanned like tables, but have no statistics. ' +
      'The planner falls back on fixed guesses, such as 100 rows for JSON_TABLE.',
    sql: `SELECT day, warehouse, tag, unnest(ARRAY['in', 'out']) AS direction
FROM generate_series(1, 7) AS day,
  (VALUES ('east'), ('west')) AS w (warehouse),
  JSON_TABLE('["new", "sale"]', '$[*]' COLUMNS (tag text PATH '$')) AS tags;`,
  },
  {
    title: 'A foreign table',
    topic: 'Scans',
    lesson:
      'A Foreign Scan asks a wrapper for rows, here from a CSV file that the script writes first. ' +
      'The file has no index or statistics, so the estimate comes from its size alone.',
    sql: `COPY stock TO '/tmp/stock.csv' (FORMAT csv);
CREATE EXTENSION file_fdw;
CREATE SERVER files FOREIGN DATA WRAPPER file_fdw;
CREATE FOREIGN TABLE stock_file (product_id int, warehouse text, quantity int)
  SERVER files OPTIONS (filename '/tmp/stock.csv', format 'csv');

SELECT * FROM stock_file WHERE quantity = 0;`,
  },
  {
    title: 'Hash Join',
    topic: 'Joins',
    lesson:
      'The smaller input goes into a hash table, and each row of the larger one is looked up in it. ' +
      'This is the usual choice when most rows of both tables take part.',
    sql: `SELECT c.country, count(*) AS orders, sum(o.total) AS revenue
FROM orders o
JOIN customers c ON c.id = o.customer_id
GROUP BY c.country
ORDER BY revenue DESC;`,
  },
  {
    title: 'Merge Join',
    topic: 'Joins',
    lesson:
      'Both primary keys deliver their rows in order of the join key, so the join walks them side by side. ' +
      'Its output is in that order too, which spares a Sort.',
    sql: `SELECT o.id, o.status, i.product_id
FROM orders o
JOIN order_items i ON i.order_id = o.id
ORDER BY o.id
LIMIT 5000;`,
  },
  {
    title: 'Nested Loop with Memoize',
    topic: 'Joins',
    lesson:
      'The inner side runs once for each product, but there are only 45 different categories to look up. ' +
      'Memoize remembers each answer, so compare its loops with those of the scan below it.',
    sql: `SELECT p.name, cheapest.price
FROM products p,
  LATERAL (
    SELECT min(price) AS price FROM products WHERE category_id = p.category_id
  ) AS cheapest;`,
  },
  {
    title: 'A join without an equality',
    topic: 'Joins',
    lesson:
      'Hash and merge joins need an equality, so a range condition leaves only the Nested Loop. ' +
      'Materialize keeps the inner rows at hand, yet every pair must still be tested.',
    sql: `SELECT count(*)
FROM products a
JOIN products b ON b.price BETWEEN a.price * 0.99 AND a.price * 1.01
WHERE a.category_id = 30 AND b.category_id < 25;`,
  },
  {
    title: 'NOT EXISTS is an anti join',
    topic: 'Joins',
    lesson:
      'The subquery is not run for each customer: it becomes a join that keeps the rows without a match. ' +
      'Each table is read once.',
    sql: `SELECT c.id, c.email
FROM customers c
WHERE NOT EXISTS (SELECT FROM orders o WHERE o.customer_id = c.id);`,
  },
  {
    title: 'Correlated columns',
    topic: 'Joins',
    lesson:
      'The planner multiplies the odds of city and country as if they were unrelated, and expects far too few rows. ' +
      'Uncomment the first two lines to teach it that one decides the other.',
    sql: `-- CREATE STATISTICS ON city, country FROM customers;
-- ANALYZE customers;
SELECT c.name, o.total
FROM customers c
JOIN orders o ON o.customer_id = c.id
WHERE c.city = 'Porto' AND c.country = 'PT';`,
  },
  {
    title: 'A sort that spills to disk',
    topic: 'Sorting and grouping',
    lesson:
      'The rows do not fit in work_mem, so the Sort writes them out in runs and merges those. ' +
      'Raise the setting to 16MB and the method becomes quicksort.',
    sql: `SET work_mem = '256kB';
SELECT * FROM order_items ORDER BY unit_price, order_id;`,
  },
  {
    title: 'Incremental Sort',
    topic: 'Sorting and grouping',
    lesson:
      'The index already orders the rows by product, so only each product’s reviews are left to sort. ' +
      'The first rows are ready long before the table has been read.',
    sql: `SELECT product_id, rating, body
FROM reviews
ORDER BY product_id DESC, rating DESC
LIMIT 50;`,
  },
  {
    title: 'Two ways to group',
    topic: 'Sorting and grouping',
    lesson:
      'GroupAggregate takes the lines in index order and finishes one order at a time. ' +
      'HashAggregate above it needs no order, but holds all of its groups in memory.',
    sql: `SELECT lines, count(*) AS orders
FROM (
  SELECT order_id, count(*) AS lines
  FROM order_items
  WHERE order_id <= 5000
  GROUP BY order_id
) AS per_order
GROUP BY lines;`,
  },
  {
    title: 'Top three of each group',
    topic: 'Sorting and grouping',
    lesson:
      'WindowAgg numbers the products of each category, which needs its input sorted. ' +
      'The outer condition becomes a Run Condition, so numbering stops at three.',
    sql: `SELECT category_id, name
FROM (
  SELECT *, row_number() OVER (PARTITION BY category_id ORDER BY price DESC) AS place
  FROM products
) AS ranked
WHERE place <= 3;`,
  },
  {
    title: 'EXCEPT and DISTINCT',
    topic: 'Sorting and grouping',
    lesson:
      'SetOp compares its two inputs and keeps what only the first one has. ' +
      'Below it, Unique drops duplicates cheaply because the index delivers them next to each other.',
    sql: `SELECT DISTINCT ON (customer_id) customer_id FROM orders WHERE customer_id < 500
EXCEPT
SELECT customer_id FROM reviews;`,
  },
  {
    title: 'InitPlan and SubPlan',
    topic: 'Subqueries',
    lesson:
      'The average does not depend on the row, so it is an InitPlan and runs once. ' +
      'The count does, so it is a SubPlan and scans all reviews again for every order.',
    sql: `SELECT o.id,
  (SELECT count(*) FROM reviews r WHERE r.customer_id = o.customer_id) AS reviews
FROM orders o
WHERE o.status = 'pending'
  AND o.total > (SELECT avg(total) FROM orders);`,
  },
  {
    title: 'A CTE that is read twice',
    topic: 'Subqueries',
    lesson:
      'A WITH query that is used more than once is computed once and stored. ' +
      'Its time is shown on the CTE itself, not on the scan that happened to ask first.',
    sql: `WITH monthly AS (
  SELECT date_trunc('month', ordered_at) AS month, sum(total) AS revenue
  FROM orders
  GROUP BY 1
)
SELECT this.month, this.revenue - last.revenue AS growth
FROM monthly this
JOIN monthly last ON last.month = this.month - interval '1 month';`,
  },
  {
    title: 'A recursive CTE',
    topic: 'Subqueries',
    lesson:
      'Recursive Union starts from one department and feeds each round’s rows to the WorkTable Scan. ' +
      'Its loops are the levels of the tree.',
    sql: `WITH RECURSIVE tree AS (
  SELECT id, name FROM categories WHERE name = 'Garden'
  UNION ALL
  SELECT c.id, c.name FROM categories c JOIN tree ON c.parent_id = tree.id
)
SELECT * FROM tree;`,
  },
  {
    title: 'Parameters and the generic plan',
    topic: 'Subqueries',
    lesson:
      'Without a value for $1 the planner must pick one plan for every status. ' +
      'Enter pending below the editor, then delivered, and see it choose for each.',
    sql: `SELECT count(*), max(ordered_at) FROM orders WHERE status = $1;`,
  },
  {
    title: 'Pruning while planning',
    topic: 'Large tables',
    lesson:
      'The dates rule out two of the four partitions before the query starts. ' +
      'They are not in the plan at all, and Append reads only the other two.',
    sql: `SELECT kind, count(*)
FROM events
WHERE occurred_at >= '2025-06-15' AND occurred_at < '2025-07-15'
GROUP BY kind;`,
  },
  {
    title: 'Pruning while running',
    topic: 'Large tables',
    lesson:
      'The date comes from a subquery, so the planner has to keep every partition. ' +
      'Once its value is known, three of them are skipped and show as never executed.',
    sql: `SELECT count(*)
FROM events
WHERE occurred_at >= (SELECT min(ordered_at) FROM orders WHERE status = 'pending');`,
  },
  {
    title: 'Merging sorted partitions',
    topic: 'Large tables',
    lesson:
      'Each partition has its own index on customer_id, and Merge Append interleaves the four sorted streams. ' +
      'Only the first few rows of each are ever read.',
    sql: `SELECT customer_id, kind FROM events ORDER BY customer_id LIMIT 20;`,
  },
  {
    title: 'A parallel plan',
    topic: 'Large tables',
    lesson:
      'With the thresholds lowered for this small table, each process aggregates a share and the leader combines them. ' +
      'The browser has one process, so no worker starts, but the plan is the one that a server would choose.',
    sql: `SET min_parallel_table_scan_size = '1MB';
SET parallel_setup_cost = 100;

SELECT count(*), avg(unit_price) FROM order_items;`,
  },
  {
    title: 'A parallel plan that keeps order',
    topic: 'Large tables',
    lesson:
      'Each process groups and sorts its own share, and Gather Merge interleaves the results in order. ' +
      'That order lets the final aggregate combine each group as it arrives.',
    sql: `SET min_parallel_table_scan_size = '1MB';
SET parallel_setup_cost = 100;

SELECT quantity, count(*), avg(unit_price)
FROM order_items
GROUP BY quantity;`,
  },
  {
    title: 'An UPDATE and its WAL',
    topic: 'Writing',
    lesson:
      'Finding the rows is the cheap part: writing new row versions and index entries takes the time. ' +
      'Every run starts from the same data, so run it as often as you like.',
    sql: `UPDATE orders
SET status = 'delivered'
WHERE status = 'shipped';`,
    options: { wal: true },
  },
  {
    title: 'Time that hides in triggers',
    topic: 'Writing',
    lesson:
      'The plan itself is instant, but each deleted customer makes a foreign key search reviews, which has no index for it. ' +
      'That time is in no node, only in the triggers of the summary.',
    sql: `DELETE FROM customers c
WHERE id > 9800
  AND NOT EXISTS (SELECT FROM orders WHERE customer_id = c.id)
  AND NOT EXISTS (SELECT FROM reviews WHERE customer_id = c.id);`,
  },
  {
    title: 'MERGE',
    topic: 'Writing',
    lesson:
      'MERGE is a join between source and target, with a Merge node on top that acts on each row. ' +
      'Its Tuples counts tell how many rows took each branch.',
    sql: `MERGE INTO stock s
USING (VALUES (1, 'east', 50), (2, 'west', 20), (3, 'north', 5)) AS d (product_id, warehouse, quantity)
  ON (s.product_id, s.warehouse) = (d.product_id, d.warehouse)
WHEN MATCHED THEN UPDATE SET quantity = s.quantity + d.quantity
WHEN NOT MATCHED THEN INSERT VALUES (d.product_id, d.warehouse, d.quantity);`,
  },
  {
    title: 'Index or Seq Scan',
    topic: 'Inside PostgreSQL',
    lesson:
      'customer_id has an index, but these rows are scattered over every page, so a Seq Scan is estimated to be cheaper. ' +
      'Ask for the other ways, and run one to see whether the planner was right.',
    sql: `SELECT c.country, sum(o.total)
FROM orders o
JOIN customers c ON c.id = o.customer_id
WHERE o.customer_id < 8000
GROUP BY c.country;`,
    view: 'planner',
  },
  {
    title: 'The life of a statement',
    topic: 'Inside PostgreSQL',
    lesson:
      'The rows are deleted in ExecutorRun, and the foreign keys are checked in ExecutorFinish, by queries of their own. ' +
      'Only then do the returned rows go out on the wire.',
    sql: `DELETE FROM customers c
WHERE id > 9950
  AND NOT EXISTS (SELECT FROM orders WHERE customer_id = c.id)
  AND NOT EXISTS (SELECT FROM reviews WHERE customer_id = c.id)
RETURNING id, name, nullif(id % 2, 0) AS odd;`,
    view: 'executor',
  },
];

/** The example whose SQL this is, untouched. */
export const exampleOf = (text: string | undefined): Example | undefined =>
  EXAMPLES.find(({ sql }) => sql === text);
