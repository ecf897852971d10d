CREATE EXTENSION pg_trgm;
CREATE TYPE tier AS ENUM ('free', 'pro', 'team');
CREATE TABLE regions (id int PRIMARY KEY, name text NOT NULL, continent text NOT NULL);
CREATE TABLE accounts (
  id bigint PRIMARY KEY, region_id int NOT NULL REFERENCES regions, email text NOT NULL, name text NOT NULL,
  tier tier NOT NULL, city text NOT NULL, country text NOT NULL, created_at timestamptz NOT NULL, deleted_at timestamptz
);
CREATE TABLE items (id int PRIMARY KEY, title text NOT NULL, category int NOT NULL, price numeric(10, 2) NOT NULL, tags text[] NOT NULL, details jsonb NOT NULL);
CREATE TABLE purchases (
  id bigint PRIMARY KEY, account_id bigint NOT NULL, status text NOT NULL, token uuid NOT NULL,
  total numeric(12, 2) NOT NULL, placed_at timestamptz NOT NULL, note text
);
CREATE TABLE lines (purchase_id bigint, position int, item_id int NOT NULL, quantity int NOT NULL, amount float8 NOT NULL, PRIMARY KEY (purchase_id, position));
CREATE TABLE clicks (id bigint NOT NULL, account_id bigint NOT NULL, kind text NOT NULL, at timestamp NOT NULL, milliseconds int NOT NULL) PARTITION BY RANGE (at);
CREATE TABLE clicks_1 PARTITION OF clicks FOR VALUES FROM ('2025-01-01') TO ('2025-04-01');
CREATE TABLE clicks_2 PARTITION OF clicks FOR VALUES FROM ('2025-04-01') TO ('2025-07-01');
CREATE TABLE clicks_3 PARTITION OF clicks FOR VALUES FROM ('2025-07-01') TO ('2025-10-01');
CREATE TABLE clicks_4 PARTITION OF clicks FOR VALUES FROM ('2025-10-01') TO ('2026-01-01');
CREATE TABLE leases (id int PRIMARY KEY, account_id bigint NOT NULL, during daterange NOT NULL);
CREATE MATERIALIZED VIEW spending AS SELECT account_id, sum(total) AS total FROM purchases GROUP BY 1 WITH NO DATA;
-- Rows go here.
ALTER TABLE purchases ADD FOREIGN KEY (account_id) REFERENCES accounts;
ALTER TABLE lines ADD FOREIGN KEY (purchase_id) REFERENCES purchases, ADD FOREIGN KEY (item_id) REFERENCES items;
CREATE UNIQUE INDEX accounts_email ON accounts (lower(email));
CREATE INDEX accounts_region ON accounts (region_id) WHERE deleted_at IS NULL;
CREATE INDEX accounts_name ON accounts (name);
CREATE INDEX items_tags ON items USING gin (tags);
CREATE INDEX items_title ON items USING gin (title gin_trgm_ops);
CREATE INDEX items_category ON items (category, price);
CREATE INDEX purchases_account ON purchases (account_id, placed_at) INCLUDE (total);
CREATE INDEX purchases_open ON purchases (placed_at) WHERE status = 'open';
CREATE INDEX purchases_placed ON purchases (placed_at);
CREATE INDEX purchases_token ON purchases USING hash (token);
CREATE INDEX lines_item ON lines (item_id);
CREATE INDEX clicks_account ON clicks (account_id);
CREATE INDEX clicks_at ON clicks USING brin (at);
CREATE INDEX leases_during ON leases USING gist (during);
CREATE UNIQUE INDEX spending_account ON spending (account_id);
CREATE STATISTICS accounts_place ON city, country FROM accounts;
CREATE STATISTICS purchases_day ON (total % 10), status FROM purchases;
