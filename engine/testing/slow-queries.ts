/** Slow queries on `shop`, each for another reason. The benchmark tries the top proposal of each. */
export const SLOW_QUERIES = {
  'No index for an equality': `SELECT * FROM order_items WHERE product_id = 1200`,
  'An equality and a range': `SELECT * FROM events WHERE kind = 'refund' AND id BETWEEN 5000 AND 6000`,
  'A function around the column': `SELECT * FROM customers WHERE lower(email) = 'customer77@example.com'`,
  'A search inside text': `SELECT * FROM customers WHERE email ILIKE '%r4711@%'`,
  'A value inside jsonb': `SELECT * FROM events WHERE payload @> '{"product_id": 1500}'`,
  'An OR over two columns': `SELECT * FROM order_items WHERE product_id = 1999 OR unit_price = 77.77`,
  'The top rows of a sort': `SELECT * FROM order_items ORDER BY unit_price DESC LIMIT 10`,
  'LIMIT on the wrong index': `SELECT * FROM orders WHERE status = 'shipped' ORDER BY id LIMIT 10`,
  'A correlated subquery': `SELECT o.id, (SELECT count(*) FROM reviews r WHERE r.customer_id = o.customer_id) FROM orders o WHERE o.status = 'pending'`,
  'A join on a range': `SELECT count(*) FROM products a JOIN products b ON b.price BETWEEN a.price - 0.05 AND a.price + 0.05 WHERE a.category_id < 23`,
  'NOT IN without a hash': `SET work_mem = '64kB'; SELECT count(*) FROM customers WHERE id < 400 AND id NOT IN (SELECT customer_id FROM events)`,
  'A foreign key without an index': `DELETE FROM customers c WHERE id > 9000 AND NOT EXISTS (SELECT FROM orders WHERE customer_id = c.id) AND NOT EXISTS (SELECT FROM reviews WHERE customer_id = c.id)`,
  'Stale statistics': `INSERT INTO reviews SELECT 9000 + g, 1 + g % 2000, 1 + g % 10000, 1, 'New' FROM generate_series(1, 1000) g; SELECT count(*) FROM reviews a JOIN reviews b USING (customer_id) WHERE a.body = 'New' AND b.body = 'New'`,
  'A table that needs VACUUM': `UPDATE orders SET total = total + 1; SET enable_seqscan = off; SET enable_bitmapscan = off; SELECT count(customer_id) FROM orders WHERE customer_id > 10`,
  'A sort on disk': `SET work_mem = '64kB'; SELECT * FROM order_items ORDER BY product_id, order_id`,
};
