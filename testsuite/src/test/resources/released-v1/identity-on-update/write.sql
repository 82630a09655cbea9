-- SET ON UPDATE applied to an identity column, and SELECTIVITY was NULL.
CREATE TABLE t (id INT AUTO_INCREMENT, x INT);
ALTER TABLE t ALTER COLUMN id SET ON UPDATE 7;
INSERT INTO t (x) VALUES 1;
CREATE PROCEDURE touch() MODIFIES SQL DATA
  UPDATE t SET x = (SELECT MAX(selectivity) FROM information_schema.columns);
CALL touch();
