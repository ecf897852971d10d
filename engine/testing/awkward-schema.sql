CREATE EXTENSION btree_gist;
CREATE EXTENSION citext;
CREATE SCHEMA "Odd one";
CREATE TYPE mood AS ENUM ('calm', 'it''s fine', 'cross');
CREATE DOMAIN percent AS numeric(5, 2) CHECK (VALUE BETWEEN 0 AND 100);
CREATE DOMAIN birth_year AS int NOT NULL CHECK (VALUE >= 1901 AND VALUE <= 2020);
CREATE TABLE tenants (id smallint GENERATED ALWAYS AS IDENTITY PRIMARY KEY, code char(3) NOT NULL UNIQUE CHECK (code ~ '^[A-Z]{3}$'));
CREATE TABLE people (
  tenant_id smallint NOT NULL REFERENCES tenants,
  id uuid NOT NULL DEFAULT gen_random_uuid(),
  email citext NOT NULL CHECK (email LIKE '%@%'),
  login varchar(12) NOT NULL,
  born birth_year,
  mood mood NOT NULL,
  moods mood[],
  tags text[] NOT NULL,
  score percent,
  status text NOT NULL CHECK (status IN ('new', 'active', 'gone')),
  zip text CHECK (zip ~ '^\d{5}$'),
  manager_id uuid,
  "select" jsonb NOT NULL,
  address inet NOT NULL,
  PRIMARY KEY (tenant_id, id),
  FOREIGN KEY (tenant_id, manager_id) REFERENCES people (tenant_id, id)
);
CREATE UNIQUE INDEX ON people (lower(login));
CREATE TABLE "Odd one"."a'b" (id serial PRIMARY KEY, parent int REFERENCES "Odd one"."a'b", price numeric(3, 2) NOT NULL CHECK (price > 0), quantity int NOT NULL CHECK (quantity >= 1000),
  total numeric GENERATED ALWAYS AS (price * quantity) STORED CHECK (total > 0));
CREATE TABLE profiles (id int PRIMARY KEY REFERENCES "Odd one"."a'b", picture bytea NOT NULL);
CREATE TABLE teams (id bigserial PRIMARY KEY, captain_id bigint NOT NULL UNIQUE);
CREATE TABLE players (id bigserial PRIMARY KEY, team_id bigint NOT NULL REFERENCES teams, tenant_id smallint NOT NULL REFERENCES tenants, person uuid NOT NULL,
  FOREIGN KEY (tenant_id, person) REFERENCES people);
ALTER TABLE teams ADD FOREIGN KEY (captain_id) REFERENCES players;
CREATE TABLE games (home bigint REFERENCES teams, away bigint REFERENCES teams, starts timestamptz NOT NULL, ends timestamptz NOT NULL,
  PRIMARY KEY (home, away), CHECK (home <> away), CHECK (starts < ends));
CREATE TABLE bookings (room int NOT NULL, during tstzrange NOT NULL, EXCLUDE USING gist (room WITH =, during WITH &&));
CREATE TABLE visits (id bigint, day date NOT NULL, region text NOT NULL, PRIMARY KEY (id, day, region)) PARTITION BY RANGE (day);
CREATE TABLE visits_2019 PARTITION OF visits FOR VALUES FROM ('2019-01-01') TO ('2020-01-01') PARTITION BY LIST (region);
CREATE TABLE visits_2019_eu PARTITION OF visits_2019 FOR VALUES IN ('eu');
CREATE TABLE visits_2019_us PARTITION OF visits_2019 FOR VALUES IN ('us');
CREATE TABLE shards (id int PRIMARY KEY) PARTITION BY HASH (id);
CREATE TABLE shards_0 PARTITION OF shards FOR VALUES WITH (MODULUS 2, REMAINDER 0);
CREATE TABLE shards_1 PARTITION OF shards FOR VALUES WITH (MODULUS 2, REMAINDER 1);
CREATE TABLE switches (is_on boolean PRIMARY KEY);
CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE 'only the application may'; END $$;
CREATE TRIGGER guarded BEFORE INSERT ON profiles FOR EACH ROW EXECUTE FUNCTION refuse();
