CREATE DOMAIN d1 AS INT DEFAULT 1 ON UPDATE 2 COMMENT 'one' CONSTRAINT positive CHECK (VALUE > 0)
CREATE DOMAIN d2 d1 DEFAULT 5 CONSTRAINT not_seven CHECK (value <> 7)
CREATE DOMAIN d1 AS INT
CREATE DOMAIN IF NOT EXISTS d1 AS INT
CREATE DOMAIN integer AS BIGINT
CREATE DOMAIN IF NOT EXISTS text AS VARCHAR(3)
CREATE DOMAIN bad AS INT CHECK (x > 0)
  => error 42S22
CREATE DOMAIN bad AS INT NOT NULL
  => error 0A000 domain
CREATE TYPE mood AS ENUM('sad', 'glad')
CREATE TABLE t (id INT PRIMARY KEY, a d1, b d2, c PUBLIC.d2 DEFAULT 9, m mood, s text)
CREATE TABLE bad (a PUBLIC.nothing)
CREATE TABLE bad (a nothing)
INSERT INTO t (id) VALUES 1
INSERT INTO t (id, a) VALUES (2, 0)
INSERT INTO t (id, b) VALUES (2, -1)
INSERT INTO t (id, b) VALUES (2, 7)
INSERT INTO t (id, s) VALUES (2, 'long')
INSERT INTO t (id, a, m) VALUES (2, 50, 'glad')
UPDATE t SET m = 'sad' WHERE id = 1
UPDATE t SET c = 7
SELECT * FROM t
SELECT CAST(0 AS d2)
SELECT CAST('3' AS d2), CAST(NULL AS d2)
SELECT domain_name, data_type, domain_default, domain_on_update, parent_domain_name, remarks FROM information_schema.domains
SELECT constraint_name, domain_name FROM information_schema.domain_constraints
SELECT column_name, column_default, domain_name, remarks, selectivity FROM information_schema.columns WHERE table_name = 'T'
SELECT object_name, object_type, value_name FROM information_schema.enum_values WHERE object_type = 'DOMAIN'

-- A change reaches the columns, through the domains between.
ALTER DOMAIN d1 ADD CONSTRAINT small CHECK (VALUE < 10)
ALTER DOMAIN d1 ADD CONSTRAINT small CHECK (VALUE < 10) NOCHECK
ALTER DOMAIN d1 ADD CONSTRAINT small CHECK (VALUE < 20)
ALTER TABLE t ADD CONSTRAINT small CHECK (id < 20)
INSERT INTO t (id, b) VALUES (3, 11)
ALTER DOMAIN d1 RENAME CONSTRAINT small TO little
COMMENT ON CONSTRAINT little IS 'it''s small'
ALTER DOMAIN d1 DROP CONSTRAINT small
ALTER DOMAIN d1 DROP CONSTRAINT positive
ALTER DOMAIN d1 SET DEFAULT -3
ALTER DOMAIN d1 RENAME TO d2
ALTER DOMAIN d1 RENAME TO base
ALTER DOMAIN d1 DROP DEFAULT
ALTER DOMAIN IF EXISTS d1 DROP DEFAULT
INSERT INTO t (id) VALUES 3
ALTER TYPE mood ADD VALUE 'mad'
ALTER TYPE mood ADD VALUE 'mad'
ALTER TYPE base ADD VALUE 'mad'
UPDATE t SET m = 'mad' WHERE id = 3
SELECT * FROM t
CREATE TABLE u (n INT)
INSERT INTO u VALUES 70
ALTER TABLE u ALTER COLUMN n SET DATA TYPE base
  => error 23513 LITTLE
CREATE TABLE bad (n base) AS SELECT 70

-- A domain's sequence is the same one in every schema.
CREATE SCHEMA s
CREATE SEQUENCE s.q START WITH 100
CREATE SEQUENCE q
SET SCHEMA s
CREATE DOMAIN ticket AS BIGINT DEFAULT NEXT VALUE FOR q CONSTRAINT real_ticket CHECK VALUE >= 100
SET SCHEMA PUBLIC
CREATE TABLE tickets (n s.ticket, x INT)
INSERT INTO tickets (x) VALUES 1
SELECT * FROM tickets
DROP SEQUENCE s.q
  => error 90107 TICKET

-- What used a dropped domain keeps its default and its checks.
CREATE DOMAIN brief AS INT DEFAULT 4 CHECK (VALUE < 5)
CREATE DOMAIN heir AS brief
CREATE TABLE w (a brief, b heir, x INT)
DROP DOMAIN brief
DROP DOMAIN brief CASCADE
DROP TYPE brief
DROP TYPE IF EXISTS brief
INSERT INTO w (x) VALUES 1
INSERT INTO w (a) VALUES 5
INSERT INTO w (b) VALUES 5
SELECT * FROM w
CREATE DOMAIN used AS INT
CREATE VIEW v AS SELECT CAST(x AS used) y FROM w
DROP DOMAIN used
  => error 90107 view V

-- H2's manual and the standard say this, and H2 copies the default when it is set instead.
CREATE DOMAIN changing AS INT DEFAULT 1
CREATE TABLE follows (a changing, x INT)
ALTER DOMAIN changing SET DEFAULT 2
ALTER DOMAIN changing SET DEFAULT 3
ALTER DOMAIN changing DROP DEFAULT
INSERT INTO follows (x) VALUES 0
SELECT a FROM follows
  => 3
CREATE FUNCTION twice(n changing) RETURNS base RETURN n * 2
  => count 0
SELECT data_type FROM information_schema.parameters WHERE specific_name = 'TWICE'
  => INTEGER
SELECT twice(5)
  => error 23513 LITTLE
