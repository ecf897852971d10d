-- :scale 1 gives 6.3 million rows.
SELECT setseed(0.25);
INSERT INTO regions SELECT g, 'Region ' || g, 'Continent ' || g % 6 FROM generate_series(1, 200) g;
INSERT INTO accounts
SELECT g, 1 + floor(random() ^ 2 * 200), 'User' || g || '@example.com', initcap(substr(md5(g::text), 1, 14)),
  (CASE WHEN g % 50 = 0 THEN 'team' WHEN g % 7 = 0 THEN 'pro' ELSE 'free' END)::tier, 'City ' || city, 'Country ' || city % 30,
  timestamptz '2020-01-01 00:00Z' + g / :scale * interval '5 minutes', CASE WHEN random() < 0.1 THEN timestamptz '2025-01-01 00:00Z' END
FROM (SELECT g, floor(random() ^ 2 * 300)::int AS city FROM generate_series(1, (400000 * :scale)::int) g) numbered;
INSERT INTO items
SELECT g, 'Item ' || md5(g::text), floor(random() * 400), round((random() ^ 3 * 900 + 1)::numeric, 2),
  ARRAY['tag' || floor(random() ^ 2 * 50), 'tag' || floor(random() * 2000)], jsonb_build_object('color', g % 12, 'size', g % 5)
FROM generate_series(1, (100000 * :scale)::int) g;
INSERT INTO purchases
SELECT g, 1 + floor(random() ^ 2 * 400000 * :scale), CASE WHEN g % 97 = 0 THEN 'open' WHEN g % 23 = 0 THEN 'returned' ELSE 'done' END, md5(g::text)::uuid,
  round((random() ^ 2 * 2000)::numeric), timestamptz '2023-01-01 00:00Z' + g / :scale * interval '1 minute', CASE WHEN g % 9 = 0 THEN md5(g::text) END
FROM generate_series(1, (1500000 * :scale)::int) g;
INSERT INTO lines
SELECT 1 + g / 2, g % 2, 1 + floor(random() ^ 3 * 100000 * :scale), 1 + floor(random() ^ 4 * 10), random() * 500 FROM generate_series(0, (3000000 * :scale)::int - 1) g;
INSERT INTO clicks
SELECT g, 1 + floor(random() * 400000 * :scale), (ARRAY['view', 'view', 'view', 'search', 'cart'])[1 + g % 5], timestamp '2025-01-01' + g / :scale * interval '26 seconds', floor(random() ^ 3 * 5000)
FROM generate_series(1, (1200000 * :scale)::int) g;
INSERT INTO leases
SELECT g, 1 + floor(random() * 400000 * :scale), daterange(date '2022-01-01' + g % 1400, date '2022-01-01' + g % 1400 + 1 + g % 30) FROM generate_series(1, (100000 * :scale)::int) g;
