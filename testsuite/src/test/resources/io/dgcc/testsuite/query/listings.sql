-- Dropping a domain's default leaves one on its columns only if they would have none.
CREATE DOMAIN d1 INT DEFAULT 1
CREATE DOMAIN d2 d1 DEFAULT 2
CREATE TABLE defaults(c1 d1, c2 d2)
ALTER DOMAIN d2 DROP DEFAULT
SELECT column_name, column_default FROM information_schema.columns WHERE table_name = 'DEFAULTS'
INSERT INTO defaults DEFAULT VALUES
TABLE defaults

CREATE USER u1 COMMENT 'it''s' PASSWORD 'p'
CREATE USER u2 SALT X'00' HASH X'00'
CREATE ROLE r1
COMMENT ON USER u2 IS 'second'
COMMENT ON ROLE r1 IS 'third'
COMMENT ON ROLE u1 IS 'none'
ALTER USER u2 RENAME TO u3
ALTER USER u1 SET PASSWORD 'q'
SELECT user_name, remarks FROM information_schema.users WHERE user_name LIKE 'U_'
SELECT role_name, remarks FROM information_schema.roles
COMMENT ON USER u1 IS NULL
SELECT remarks FROM information_schema.users WHERE user_name = 'U1'
GRANT r1 TO r1

DROP ALIAS nothing
CREATE FORCE VIEW early AS SELECT * FROM nothing
SELECT * FROM early
SHOW CLIENT_ENCODING
SELECT * FROM information_schema.settings WHERE setting_name = 'VARIABLE_BINARY'
SET SCHEMA 'PUB' || 'LIC'
  => error 0A000 An expression in SET SCHEMA

CREATE SCHEMA counters
CREATE SEQUENCE counters.plain
SELECT NEXTVAL('"counters"."plain"')
SET SCHEMA_SEARCH_PATH public, information_schema
SELECT table_name FROM tables WHERE table_name = 'DEFAULTS'

SET TIME ZONE '5'
SELECT setting_value FROM information_schema.settings WHERE setting_name = 'TIME ZONE'
SET TIME ZONE '-03:30'
SELECT setting_value FROM information_schema.settings WHERE setting_name = 'TIME ZONE'
SET TIME ZONE '+00:00'
SELECT setting_value FROM information_schema.settings WHERE setting_name = 'TIME ZONE'
SET TIME ZONE 'Europe/Oslo'
SELECT setting_value FROM information_schema.settings WHERE setting_name = 'TIME ZONE'
