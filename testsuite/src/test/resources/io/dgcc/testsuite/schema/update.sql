CREATE TABLE t (id INT PRIMARY KEY, a INT, b INT NOT NULL DEFAULT 7, u INT UNIQUE, CHECK (a + b >= 0))
CREATE INDEX t_a ON t (a DESC)
INSERT INTO t VALUES (1, 1, 1, 1), (2, 2, 2, 2), (3, NULL, 3, 3), (4, 4, 4, NULL)
UPDATE t SET a = b, b = a WHERE id = 2
UPDATE t SET a = b, b = a WHERE id = 3
UPDATE t SET a = -5 WHERE id = 1
UPDATE t SET b = DEFAULT, a = -5 WHERE id = 1
UPDATE t SET u = 2 WHERE id = 1
UPDATE t SET u = u WHERE id = 1
UPDATE t SET a = 0 WHERE id = 99
UPDATE t x SET x.b = x.b + 1 WHERE x.u = 3
UPDATE t SET t.b = 1 / (id - 3)
UPDATE t SET a = 1, a = 2
UPDATE t SET nope = 1
UPDATE t SET (a, b) = (SELECT MAX(a), MIN(b) FROM t) WHERE id = 4
SELECT * FROM t

-- Keys may shift and trade places.
UPDATE t SET id = id + 1
UPDATE t SET id = 7 - id, u = 4 - u
UPDATE t SET id = 2
UPDATE t SET id = 3 WHERE id = 2
UPDATE t SET id = 9 WHERE id = 2
UPDATE t SET id = NULL WHERE id = 9
UPDATE t SET a = a + 10 WHERE a > 0
UPDATE t SET b = (SELECT SUM(b) FROM t x WHERE x.id <> t.id)
UPDATE t SET b = b + 1
SELECT * FROM t
SELECT id FROM t WHERE a > 10
SELECT id FROM t WHERE u = 1
UPDATE t SET b = 50 WHERE id > 3 LIMIT 1
DELETE FROM t WHERE b = (SELECT MAX(b) FROM t)
DELETE FROM t WHERE id = 4
DELETE FROM t WHERE id = 4
DELETE FROM t LIMIT 0
DELETE FROM t x WHERE x.id IN (5, 5, 6)
SELECT * FROM t
DELETE FROM t
SELECT COUNT(*) FROM t

CREATE TABLE stamped (id INT PRIMARY KEY, v INT, touched INT DEFAULT 0 ON UPDATE 1)
INSERT INTO stamped (id, v) VALUES (1, 1), (2, 2), (3, 3)
UPDATE stamped SET v = 2 WHERE id < 3
UPDATE stamped SET v = 9, touched = 0 WHERE id = 3
SELECT * FROM stamped

CREATE TABLE bag (a INT, b INT)
INSERT INTO bag VALUES (1, 1), (1, 1), (2, 2)
UPDATE bag SET a = a + 1
DELETE FROM bag WHERE a = 2 FETCH FIRST 1 ROW ONLY
SELECT * FROM bag

-- The standard's MERGE.
CREATE TABLE stock (id INT PRIMARY KEY, n INT NOT NULL, note VARCHAR(5) DEFAULT 'new')
CREATE TABLE moves (id INT, n INT)
INSERT INTO stock VALUES (1, 10, 'a'), (2, 5, 'b'), (3, 1, 'c')
INSERT INTO moves VALUES (1, 1), (2, -5), (4, 4), (5, -1)
MERGE INTO stock s USING moves m ON s.id = m.id
  WHEN MATCHED AND s.n + m.n = 0 THEN DELETE
  WHEN MATCHED THEN UPDATE SET n = s.n + m.n, note = DEFAULT
  WHEN NOT MATCHED AND m.n > 0 THEN INSERT (id, n) VALUES (m.id, m.n)
MERGE INTO stock s USING (VALUES (1), (1)) m (id) ON s.id = m.id WHEN MATCHED THEN UPDATE SET n = 0
MERGE INTO stock s USING (VALUES (8), (8)) m (id) ON s.id = m.id WHEN NOT MATCHED THEN INSERT VALUES (m.id, 1, DEFAULT)
MERGE INTO stock USING DUAL ON id = 9 WHEN NOT MATCHED THEN INSERT VALUES (9, 9, 'dual')
MERGE INTO stock s USING (SELECT 9 id, NULL n) m ON s.id = m.id WHEN MATCHED THEN UPDATE SET n = m.n
SELECT * FROM stock

-- H2's MERGE.
MERGE INTO stock VALUES (1, 100, 'k'), (20, 1, 'x'), (20, 2, DEFAULT)
MERGE INTO stock (note, n, id) KEY (note) VALUES ('dual', 0, 19)
MERGE INTO stock KEY (note) VALUES (50, 1, 'new')
MERGE INTO stock KEY (n, note) VALUES (30, 100, 'k'), (31, 100, NULL)
MERGE INTO stock (id, n) KEY (id) SELECT id + 1, n FROM stock
MERGE INTO stock (n) KEY (id) VALUES (1)
MERGE INTO stock (id) VALUES (3)
MERGE INTO stock (id) VALUES (77)
MERGE INTO moves VALUES (1, 1)
MERGE INTO moves KEY (id) VALUES (1, 7), (9, 9)
SELECT * FROM stock
SELECT * FROM moves

CREATE VIEW v AS SELECT * FROM stock
DELETE FROM v
  => error 0A000 view V
DELETE FROM information_schema.tables
  => error 0A000 INFORMATION_SCHEMA

-- In a procedure a default sees no variable, and TRUNCATE is a DELETE.
CREATE PROCEDURE refill(IN k INT) MODIFIES SQL DATA BEGIN ATOMIC
    TRUNCATE TABLE moves;
    MERGE INTO moves KEY (id) VALUES (k, k);
  END
  => count 0
CALL refill(3)
  => count 0
SELECT * FROM moves
  => 3|3
