-- The sample database: a web shop's year 2025. The seed makes every build hold the same rows.
SELECT setseed(0.42);

CREATE TABLE categories (
  id integer PRIMARY KEY,
  parent_id integer REFERENCES categories,
  name text NOT NULL
);

CREATE TABLE products (
  id integer PRIMARY KEY,
  category_id integer NOT NULL,
  name text NOT NULL,
  price numeric(8, 2) NOT NULL,
  attributes jsonb NOT NULL
);

CREATE TABLE customers (
  id integer PRIMARY KEY,
  name text NOT NULL,
  email text NOT NULL UNIQUE,
  country text NOT NULL,
  city text NOT NULL,
  signed_up_on date NOT NULL
);

CREATE TABLE orders (
  id integer PRIMARY KEY,
  customer_id integer NOT NULL,
  status text NOT NULL,
  ordered_at timestamp NOT NULL,
  total numeric(10, 2) NOT NULL
);

CREATE TABLE order_items (
  order_id integer NOT NULL,
  line integer NOT NULL,
  product_id integer NOT NULL,
  quantity integer NOT NULL,
  unit_price numeric(8, 2) NOT NULL,
  PRIMARY KEY (order_id, line)
);

CREATE TABLE reviews (
  id integer PRIMARY KEY,
  product_id integer NOT NULL,
  customer_id integer NOT NULL,
  rating integer NOT NULL CHECK (rating BETWEEN 1 AND 5),
  body text
);

CREATE TABLE stock (
  product_id integer NOT NULL,
  warehouse text NOT NULL,
  quantity integer NOT NULL,
  PRIMARY KEY (product_id, warehouse)
);

CREATE TABLE events (
  id integer NOT NULL,
  occurred_at timestamp NOT NULL,
  customer_id integer,
  kind text NOT NULL,
  payload jsonb NOT NULL
) PARTITION BY RANGE (occurred_at);
CREATE TABLE events_q1 PARTITION OF events FOR VALUES FROM ('2025-01-01') TO ('2025-04-01');
CREATE TABLE events_q2 PARTITION OF events FOR VALUES FROM ('2025-04-01') TO ('2025-07-01');
CREATE TABLE events_q3 PARTITION OF events FOR VALUES FROM ('2025-07-01') TO ('2025-10-01');
CREATE TABLE events_q4 PARTITION OF events FOR VALUES FROM ('2025-10-01') TO ('2026-01-01');

-- A number from 1 to n. The higher the power, the more the small numbers are favoured.
CREATE FUNCTION skewed(n integer, power float8) RETURNS integer
  LANGUAGE sql VOLATILE RETURN 1 + floor(n * random() ^ power)::integer;
CREATE FUNCTION pick(choices text[], power float8) RETURNS text
  LANGUAGE sql VOLATILE RETURN choices[skewed(cardinality(choices), power)];

-- Three levels: 5 departments, 15 sections, 45 shelves.
INSERT INTO categories
SELECT id, NULL, name
FROM unnest('{Home,Garden,Sports,Office,Toys}'::text[]) WITH ORDINALITY AS department (name, id);
INSERT INTO categories
SELECT 2 + 3 * c.id + n, c.id, c.name || ' ' || section
FROM categories c, unnest('{tools,storage,accessories}'::text[]) WITH ORDINALITY AS s (section, n);
INSERT INTO categories
SELECT 2 + 3 * c.id + n, c.id, c.name || ', ' || shelf
FROM categories c, unnest('{basic,premium,outlet}'::text[]) WITH ORDINALITY AS s (shelf, n)
WHERE c.parent_id IS NOT NULL;

INSERT INTO products
SELECT id, 20 + skewed(45, 1.5),
  pick('{Classic,Compact,Folding,Heavy,Light,Modular,Smart,Travel}', 1) || ' '
    || pick('{lamp,chair,shelf,basket,bottle,mat,clock,bag,kettle,rack}', 1) || ' ' || id,
  round((3 + 400 * random() ^ 3)::numeric, 2),
  jsonb_build_object(
    'color', pick('{black,white,grey,blue,green,red,yellow,purple}', 2),
    'material', pick('{plastic,steel,wood,cotton,glass,bamboo}', 2),
    'weight_g', 50 * skewed(100, 2))
FROM generate_series(1, 2000) id;

-- The city decides the country, which the planner does not know.
INSERT INTO customers
SELECT id, 'Customer ' || id, 'customer' || id || '@example.com',
  split_part(place, ':', 1), split_part(place, ':', 2), date '2020-01-01' + id * 1825 / 10000
FROM (
  SELECT id, pick('{US:New York,US:Chicago,US:Austin,US:Seattle,DE:Berlin,DE:Munich,GB:London,GB:Leeds,FR:Paris,
    FR:Lyon,JP:Tokyo,JP:Osaka,BR:Recife,IN:Pune,CA:Toronto,ES:Madrid,NL:Utrecht,PT:Porto,NO:Bergen,NZ:Nelson}', 2) AS place
  FROM generate_series(1, 10000) id
) places;

INSERT INTO order_items
SELECT order_id, line, product_id, quantity, price
FROM (
  SELECT order_id, line, skewed(2000, 2.5) AS product_id, skewed(5, 3) AS quantity
  FROM (SELECT id AS order_id, skewed(4, 1.5) AS lines FROM generate_series(1, 30000) id) o,
    generate_series(1, lines) line
) items JOIN products ON products.id = product_id
ORDER BY order_id, line;

-- Orders are stored in time order, a few customers place many of them, and only recent ones are pending.
INSERT INTO orders
SELECT order_id, skewed(10000, 2),
  CASE WHEN order_id > 29500 AND random() < 0.6 THEN 'pending'
       WHEN order_id > 28500 THEN 'shipped'
       WHEN random() < 0.04 THEN 'cancelled'
       WHEN random() < 0.02 THEN 'returned'
       ELSE 'delivered' END,
  timestamp '2025-01-01' + (order_id - 1) * interval '1051 seconds', total
FROM (SELECT order_id, sum(quantity * unit_price) AS total FROM order_items GROUP BY 1 ORDER BY 1) totals;

INSERT INTO reviews
SELECT id, skewed(2000, 2.5), skewed(10000, 1), 6 - skewed(5, 2.5),
  CASE WHEN random() < 0.7 THEN
    pick('{Works as described.,Arrived early.,Good value.,Smaller than expected.,Broke after a week.}', 1.5) END
FROM generate_series(1, 8000) id;

INSERT INTO stock
SELECT id, warehouse, skewed(500, 2) - 1
FROM generate_series(1, 2000) id, unnest('{east,west}'::text[]) warehouse;

INSERT INTO events
SELECT id, timestamp '2025-01-01' + (id - 1) * interval '875 seconds',
  CASE WHEN random() < 0.8 THEN skewed(10000, 2) END,
  pick('{view,search,add_to_cart,checkout,refund}', 3),
  jsonb_build_object('device', pick('{phone,desktop,tablet}', 1.5), 'product_id', skewed(2000, 2.5))
FROM generate_series(1, 36000) id;

DROP FUNCTION pick, skewed;

ALTER TABLE products ADD FOREIGN KEY (category_id) REFERENCES categories;
ALTER TABLE orders ADD FOREIGN KEY (customer_id) REFERENCES customers;
ALTER TABLE order_items ADD FOREIGN KEY (order_id) REFERENCES orders ON DELETE CASCADE,
  ADD FOREIGN KEY (product_id) REFERENCES products;
ALTER TABLE reviews ADD FOREIGN KEY (product_id) REFERENCES products,
  ADD FOREIGN KEY (customer_id) REFERENCES customers;
ALTER TABLE stock ADD FOREIGN KEY (product_id) REFERENCES products;

-- order_items.product_id and reviews.customer_id have no index, so that there are slow queries to study.
CREATE INDEX products_category_id_idx ON products (category_id);
CREATE INDEX products_attributes_idx ON products USING gin (attributes);
CREATE INDEX orders_customer_id_idx ON orders (customer_id);
CREATE INDEX orders_pending_idx ON orders (ordered_at) WHERE status = 'pending';
CREATE INDEX orders_ordered_at_brin ON orders USING brin (ordered_at) WITH (pages_per_range = 8);
CREATE INDEX reviews_product_id_idx ON reviews (product_id);
CREATE INDEX events_customer_id_idx ON events (customer_id);

-- ANALYZE samples 300 rows for each unit of the target, at random. This target reads order_items and events
-- whole, so their statistics are the same in every build.
ALTER TABLE order_items ALTER COLUMN line SET STATISTICS 300;
ALTER TABLE events ALTER COLUMN kind SET STATISTICS 300;

VACUUM (FREEZE, ANALYZE);
