-- H2 has neither DO UPDATE nor RETURNING, so their answers are written down, by PostgreSQL's rules.
CREATE TABLE c (id INT PRIMARY KEY, code INT, n INT NOT NULL DEFAULT 0 CHECK (n >= 0), CONSTRAINT one_code UNIQUE (code))
INSERT INTO c VALUES (1, 10, 1), (2, 20, 2)
INSERT INTO c VALUES (1, 11, 5), (3, 20, 5), (4, 40, 4), (4, 41, 9) ON CONFLICT DO NOTHING
  => count 1
INSERT INTO c VALUES (5, 10, 5) ON CONFLICT (id) DO NOTHING
  => error 23505
INSERT INTO c VALUES (5, 10, 5) ON CONFLICT ON CONSTRAINT one_code DO NOTHING
  => count 0
INSERT INTO c VALUES (1, 10, -1) ON CONFLICT DO NOTHING
  => error 23513
INSERT INTO c VALUES (1, 10, NULL) ON CONFLICT DO NOTHING
  => error 23502
INSERT INTO c AS x (id, n) VALUES (1, 5), (5, 5) ON CONFLICT (id) DO UPDATE SET n = x.n + excluded.n
  => count 2
INSERT INTO c (id, n) VALUES (1, 5), (2, 5) ON CONFLICT (id) DO UPDATE SET n = excluded.n WHERE c.n < excluded.n RETURNING *
  => 2|20|5
INSERT INTO c (id, code) VALUES (9, 40) ON CONFLICT (code) WHERE code > 0 DO UPDATE SET id = excluded.id, n = DEFAULT RETURNING id, c.n + 1 AS m
  => 9|1
INSERT INTO c (id) VALUES (1), (1) ON CONFLICT (id) DO UPDATE SET n = 0
  => error 21000 twice
INSERT INTO c (id) VALUES (7), (7) ON CONFLICT (id) DO UPDATE SET n = 0
  => error 21000
INSERT INTO c (id) VALUES (1), (77) ON CONFLICT (id) DO UPDATE SET id = 77
  => error 21000
INSERT INTO c (id) VALUES (1) ON CONFLICT (id) DO UPDATE SET code = 20
  => error 23505
INSERT INTO c (id) VALUES (1) ON CONFLICT (id) DO UPDATE SET n = -1
  => error 23513
INSERT INTO c (id, n) SELECT id + 1, n FROM c WHERE id < 3 ON CONFLICT (id) DO UPDATE SET (n, code) = (SELECT MAX(o.n) + excluded.n, c.code + 1 FROM c o WHERE o.id <= excluded.id)
  => count 2
SELECT * FROM c
  => 1|10|6; 2|21|12; 3|null|5; 5|null|5; 9|40|0
INSERT INTO c (id) VALUES (1) ON CONFLICT (n) DO NOTHING
  => error 42P10
INSERT INTO c (id) VALUES (1) ON CONFLICT ON CONSTRAINT nope DO NOTHING
  => error 90057
INSERT INTO c (id) VALUES (1) ON CONFLICT DO UPDATE SET n = 1
  => error 42000 ON CONSTRAINT
INSERT INTO c (id) VALUES (1) ON CONFLICT (id) DO UPDATE SET n = excluded.nope
  => error 42S22
INSERT INTO c (id) VALUES (excluded.id) ON CONFLICT (id) DO UPDATE SET n = 1
  => error 42S22

-- MySQL's spellings work in every mode.
INSERT IGNORE INTO c (id) VALUES (1), (10)
  => count 1
INSERT INTO c (id, n) VALUES (10, 3) AS fresh ON DUPLICATE KEY UPDATE n = fresh.n + (VALUES(n))
  => count 2
INSERT INTO c (id) VALUES (10) ON DUPLICATE KEY UPDATE n = VALUES(n) RETURNING n
  => 0
REPLACE INTO c VALUES (10, 100, 1) RETURNING *
  => 10|100|1

-- Keys with NULLs.
CREATE TABLE k (a INT, b INT, n INT, UNIQUE NULLS NOT DISTINCT (a, b))
INSERT INTO k VALUES (1, NULL, 1), (NULL, NULL, 1)
INSERT INTO k VALUES (1, NULL, 5), (NULL, NULL, 6), (NULL, 1, 7) ON CONFLICT (b, a) DO UPDATE SET n = k.n + excluded.n RETURNING n
  => 6; 7; 7
INSERT INTO k VALUES (1, NULL, 5), (2, NULL, 5) ON CONFLICT DO NOTHING
  => count 1
INSERT INTO c (id, code) VALUES (11, NULL) ON CONFLICT (code) DO NOTHING
  => count 1

-- RETURNING
UPDATE c SET n = n + 1 WHERE id < 3 RETURNING id, n, (SELECT COUNT(*) FROM k WHERE k.n = c.n)
  => 1|7|2; 2|13|0
UPDATE c x SET n = 0 WHERE id = 99 RETURNING x.*
  => no rows
DELETE FROM c WHERE id > 9 RETURNING id
  => 10; 11
MERGE INTO c USING (VALUES 1, 2, 4, 5, 6) v (x) ON id = x
  WHEN MATCHED AND x = 5 THEN DO NOTHING WHEN MATCHED AND x = 1 THEN DELETE WHEN MATCHED THEN UPDATE SET n = 50
  WHEN NOT MATCHED AND x = 6 THEN DO NOTHING WHEN NOT MATCHED THEN INSERT (id) VALUES (x) RETURNING id, n
  => 1|7; 2|50; 4|0
MERGE INTO c (id, n) KEY (id) VALUES (4, 4), (6, 6) RETURNING n
  => 4; 6
UPDATE c SET n = 0 RETURNING 1 / (id - 5)
  => error 22012
SELECT SUM(n) FROM c
  => 70

UPDATE c SET n = n RETURNING SUM(n)
  => error 90054 RETURNING
UPDATE c SET n = n WHERE id = 2 RETURNING PUBLIC.c.id, 1 + "PUBLIC"."C"."N", ROUND(1.25, 1)
  => 2|51|1.3
CREATE TABLE shy (a INT, h INT INVISIBLE DEFAULT 4)
INSERT INTO shy VALUES 1 RETURNING *
  => 1
UPDATE shy SET a = 2 RETURNING h, a
  => 4|2
SELECT * FROM OLD TABLE (DELETE FROM shy) WHERE FALSE AND h = 4
  => error 0A000 invisible
UPDATE shy SET a = 2 ORDER BY 1
  => error 0A000 position
SELECT * FROM FINAL TABLE (WITH q (x) AS (VALUES 7) INSERT INTO shy TABLE q)
  => 7

-- Joins, WITH and ORDER BY
CREATE TABLE s (id INT, d INT)
INSERT INTO s VALUES (2, 1), (3, 2), (3, 3), (8, 4)
UPDATE c SET n = n + s.d FROM s, (VALUES 3) v (x) WHERE s.id = c.id AND s.d < x RETURNING c.id, n
  => 2|51; 3|7
UPDATE c SET n = d FROM s WHERE s.id = c.id
  => error 23505 twice
DELETE FROM c USING s WHERE s.id = c.id
  => count 2
WITH big AS (SELECT id FROM c WHERE n > 4), one (x) AS (VALUES 1) UPDATE c SET n = (SELECT x FROM one) WHERE id IN (SELECT id FROM big)
  => count 2
WITH RECURSIVE r (x) AS (VALUES 20 UNION ALL SELECT x + 1 FROM r WHERE x < 22) INSERT INTO c (id) SELECT x FROM r RETURNING id
  => 20; 21; 22
UPDATE c SET n = id + (SELECT COUNT(*) FROM s WHERE s.id < c.id) ORDER BY n, id DESC LIMIT 2 RETURNING id, n
  => 22|26; 21|25
DELETE FROM c ORDER BY code NULLS LAST, id LIMIT 2 RETURNING id
  => 9; 4

-- In procedures
CREATE TABLE counter (name VARCHAR(9) PRIMARY KEY, n BIGINT)
CREATE PROCEDURE bump(IN k VARCHAR(9), IN d INT) BEGIN ATOMIC
  DECLARE v BIGINT; DECLARE r INT;
  INSERT INTO counter VALUES (k, d) ON CONFLICT (name) DO UPDATE SET n = counter.n + d RETURNING n INTO v;
  GET DIAGNOSTICS r = ROW_COUNT;
  UPDATE counter SET n = n WHERE name = k RETURNING name, v, r;
  END
  => count 0
CALL bump('a', 2)
  => a|2|1
CALL bump('a', 3)
  => a|5|1
CREATE PROCEDURE drain() BEGIN ATOMIC
  DECLARE total BIGINT DEFAULT 0; DECLARE one INT; DECLARE failed INT DEFAULT 0;
  DECLARE CONTINUE HANDLER FOR SQLEXCEPTION SET failed = failed + 1;
  DELETE FROM s RETURNING d INTO one;
  FOR r AS DELETE FROM s RETURNING 1 / (d - 4) AS q DO SET total = -1; END FOR;
  FOR r AS DELETE FROM s WHERE d > 1 RETURNING d DO SET total = total + r.d; END FOR;
  SELECT MAX(d) INTO one FROM FINAL TABLE (UPDATE s SET d = d + 10);
  VALUES (total, one, failed);
  END
  => count 0
CALL drain()
  => 9|11|2
ALTER TABLE counter ADD v INT DEFAULT 99
  => count 0
CALL bump('a', 1)
  => a|6|1

-- Domains in routines
CREATE DOMAIN positive AS INT CHECK (VALUE > 0)
CREATE FUNCTION less(p positive, q INT) RETURNS positive BEGIN ATOMIC
  DECLARE v positive;
  SET v = p - q;
  RETURN v - 1;
  END
  => count 0
VALUES less(3, 1), less(NULL, 1)
  => 1; null
VALUES less(0, -5)
  => error 23513
VALUES less(3, 3)
  => error 23513
VALUES less(3, 2)
  => error 23513
