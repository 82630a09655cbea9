-- DEFAULT ON NULL did not apply to the rows of AS SELECT.
CREATE TABLE filled (a INT DEFAULT 3 DEFAULT ON NULL, b INT) AS VALUES (NULL, 1), (2, 2);
-- INFORMATION_SCHEMA had fewer tables, settings and figures, and showed an empty comment.
CREATE TABLE counted (id INT AUTO_INCREMENT COMMENT '', n BIGINT, remark VARCHAR(9));
CREATE PROCEDURE count_all() MODIFIES SQL DATA BEGIN ATOMIC
  INSERT INTO counted (n) SELECT COUNT(*) FROM information_schema.tables;
  INSERT INTO counted (n) SELECT COUNT(*) FROM information_schema.columns;
  INSERT INTO counted (n) SELECT COUNT(*) FROM information_schema.settings;
  INSERT INTO counted (n, remark) SELECT identity_cache, remarks FROM information_schema.columns
    WHERE table_name = 'COUNTED' AND column_name = 'ID';
END;
CALL count_all();
-- Words that now start other things could name columns, and a table.
CREATE TABLE only (key VARCHAR(5), index DECIMAL(5), spatial INT, change INT, value INT UNIQUE);
ALTER TABLE only DROP index, change;
ALTER TABLE only ADD index INT;
ALTER TABLE only DROP key CASCADE;
CREATE INDEX concurrently ON only (spatial);
INSERT INTO only VALUES (1, 2, 3);
CREATE SEQUENCE cached CACHE -1 START WITH 5;
