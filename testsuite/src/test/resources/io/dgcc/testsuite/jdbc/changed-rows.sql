CREATE TABLE node (id INT AUTO_INCREMENT PRIMARY KEY, label VARCHAR(9) DEFAULT 'new' UNIQUE, n INT,
  parent INT REFERENCES node ON DELETE CASCADE ON UPDATE CASCADE)
SELECT * FROM FINAL TABLE (INSERT INTO node (n) VALUES (1))
SELECT x.id, n * 2 FROM FINAL TABLE (INSERT INTO node (label, n, parent) VALUES ('a', 2, 1), ('b', 3, 2)) x
SELECT label, n FROM FINAL TABLE (UPDATE node SET n = n + 1 WHERE id = 2)
SELECT label, n FROM OLD TABLE (UPDATE node SET n = n + 1 WHERE label = 'b')
SELECT COUNT(*) FROM FINAL TABLE (UPDATE node SET n = 0 WHERE id = 99)
SELECT id, label FROM FINAL TABLE (UPDATE node SET id = 20 WHERE id = 2)
SELECT label, n FROM FINAL TABLE (MERGE INTO node (label, n) KEY (label) VALUES ('a', 7), ('c', 8))
SELECT label, n FROM FINAL TABLE (MERGE INTO node USING (VALUES ('a'), ('b'), ('d')) s (l) ON label = l
  WHEN MATCHED AND l = 'b' THEN DELETE
  WHEN MATCHED THEN UPDATE SET n = -n
  WHEN NOT MATCHED THEN INSERT (label) VALUES (l))
-- The change is whole however few rows are read, and undone if the query fails.
SELECT 1 FROM FINAL TABLE (UPDATE node SET n = 5) LIMIT 1
SELECT 1 / (n - 6) FROM FINAL TABLE (UPDATE node SET n = 6)
SELECT DISTINCT n FROM node
  => 5
-- The rows that a foreign key takes along are not the statement's own.
SELECT id FROM OLD TABLE (DELETE FROM node WHERE id = 1)
SELECT label FROM OLD TABLE (DELETE FROM node)
SELECT * FROM node
CREATE VIEW never AS SELECT * FROM OLD TABLE (DELETE FROM node)
  => error 0A000
