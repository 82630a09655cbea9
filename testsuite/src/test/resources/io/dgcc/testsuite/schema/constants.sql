CREATE CONSTANT k VALUE 2
CREATE SCHEMA o
CREATE CONSTANT o.k VALUE 3
CREATE TABLE w (k INT, x INT AS k * o.k, y INT CHECK (w.y < o.k))
INSERT INTO w (k, y) VALUES (10, 1)
INSERT INTO w (k, y) VALUES (10, 5)
ALTER TABLE w ALTER COLUMN k RENAME TO j
INSERT INTO w (j, y) VALUES (20, 2)
SELECT * FROM w
CREATE VIEW v AS SELECT k a, o.k b
SELECT * FROM v

-- A domain's constant is the one of its own schema, whatever the table has.
CREATE DOMAIN small AS INT DEFAULT k CHECK (VALUE <= k)
CREATE TABLE o.t (k INT, s public.small)
INSERT INTO o.t (k) VALUES (100)
INSERT INTO o.t VALUES (100, 3)
SELECT * FROM o.t

CREATE TABLE hidden (a INT, CHECK (a > k))
  => count 0
ALTER TABLE hidden ADD k INT
  => error 90107 a column or a constant
ALTER TABLE hidden ALTER COLUMN a RENAME TO k
  => error 90107 a column or a constant
CREATE TABLE shown (a INT, k INT, x INT AS a * k)
  => count 0
ALTER TABLE shown DROP COLUMN k
  => error 90107 a column or a constant
ALTER TABLE shown ALTER COLUMN k RENAME TO j
  => count 0

-- A view's constants are those of its own schema, wherever it is read.
SET SCHEMA o
CREATE VIEW v AS SELECT k
SET SCHEMA public
SELECT k, (SELECT * FROM o.v) FROM DUAL
