CREATE TABLE a (id int PRIMARY KEY, k int, v text, p point);
INSERT INTO a SELECT g, g % 50, 'v' || g % 700, point(g % 31, g % 17) FROM generate_series(1, 3000) g;
CREATE INDEX a_k ON a (k);
CREATE INDEX a_v ON a (v);
CREATE INDEX a_p ON a USING gist (p);

CREATE TABLE b (id int PRIMARY KEY, a_id int REFERENCES a ON DELETE CASCADE, n int);
INSERT INTO b SELECT g, 1 + g % 200, g % 7 FROM generate_series(1, 1000) g;
CREATE INDEX b_a_id ON b (a_id);

CREATE TABLE c (x int, y int);
INSERT INTO c SELECT g, g % 3 FROM generate_series(1, 10) g;

CREATE TABLE wide (id int, filler text);
INSERT INTO wide SELECT g, repeat('x', 100) || g FROM generate_series(1, 4000) g;
CREATE INDEX wide_brin ON wide USING brin (id) WITH (pages_per_range = 2);

CREATE TABLE part (id int, k int) PARTITION BY RANGE (id);
CREATE TABLE part_1 PARTITION OF part FOR VALUES FROM (0) TO (100);
CREATE TABLE part_2 PARTITION OF part FOR VALUES FROM (100) TO (200);
CREATE TABLE part_3 PARTITION OF part FOR VALUES FROM (200) TO (400) PARTITION BY LIST (k);
CREATE TABLE part_3a PARTITION OF part_3 FOR VALUES IN (0);
CREATE TABLE part_3b PARTITION OF part_3 DEFAULT;
INSERT INTO part SELECT g, g % 5 FROM generate_series(0, 399) g;
CREATE INDEX ON part (k);

CREATE TABLE parent (id int);
CREATE TABLE child () INHERITS (parent);
INSERT INTO child VALUES (1);

CREATE TABLE audited (id int PRIMARY KEY);
CREATE FUNCTION pass() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RETURN NEW; END $$;
CREATE TRIGGER "before it" BEFORE INSERT ON audited FOR EACH ROW EXECUTE FUNCTION pass();
CREATE TRIGGER after_it AFTER INSERT ON audited FOR EACH STATEMENT EXECUTE FUNCTION pass();

CREATE TABLE ruled (id int);
CREATE RULE also_c AS ON INSERT TO ruled DO ALSO INSERT INTO c VALUES (NEW.id, 0);

CREATE VIEW barrier WITH (security_barrier) AS SELECT * FROM a WHERE k > 10;

CREATE SCHEMA "odd schema";
CREATE TABLE "odd schema"."a.b ""c"" on d" ("x, y" int, "(cost=1..2)" text, "<&>" text, "it's" int, "größe😀" int);
CREATE INDEX "using -> on" ON "odd schema"."a.b ""c"" on d" ("x, y");
CREATE TABLE "order" ("select" int, "Upper" int);
CREATE TABLE "two
lines" ("Filter: x" int);

CREATE EXTENSION file_fdw;
CREATE SERVER files FOREIGN DATA WRAPPER file_fdw;
COPY c TO '/tmp/c.txt';
CREATE FOREIGN TABLE c_file (x int, y int) SERVER files OPTIONS (filename '/tmp/c.txt');

VACUUM ANALYZE;
