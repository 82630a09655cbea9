SELECT (), ROW (10), (1, 'a', NULL, (2, ARRAY[3])), (1, 2).C2, ((1, 2), 3).C1.C2
SELECT (1, 2).C3
SELECT CAST((1, 2.6) AS ROW(a INT, "b c" INT)), CAST(1 AS ROW(v VARCHAR)), CAST((1, 'a') AS VARCHAR), COALESCE((1, NULL), (2.5, 'x'))
SELECT CAST((1, 2) AS ROW(a INT, b INT, c INT))
SELECT CAST((1, 2) AS ROW(a INT, a INT))
SELECT CAST((1, 2) AS JSON)
SELECT ROW(1) = ROW(ROW(1)), (1, (2, NULL)) < (1, (3, 0)), (1, (2, NULL)) = (1, (2, 0)), (NULL, (NULL, NULL)) IS NULL
CREATE TABLE t(id INT PRIMARY KEY, r ROW(n INT, s VARCHAR_IGNORECASE(2)))
INSERT INTO t VALUES (1, (1, 'a')), (2, (1, 'A')), (3, (2, NULL)), (4, (NULL, NULL)), (5, NULL)
INSERT INTO t VALUES (6, (1, 'abc'))
SELECT id, r, (r).n, (t.r).s, r IS NULL, r IS NOT NULL, r = (1, 'a'), r < (2, 'a'), r IN ((2, 'b'), (1, 'A')), r IS DISTINCT FROM (NULL, NULL) FROM t
SELECT x.id, y.id, x.r = y.r, x.r IS NOT DISTINCT FROM y.r FROM t x, t y WHERE x.id <= y.id
SELECT x.id, y.id FROM t x JOIN t y ON x.r = y.r
SELECT MIN(id), COUNT(*) FROM t GROUP BY r ORDER BY r
UPDATE t SET r = ((r).n + 1, 'z') WHERE id = 3
SELECT r FROM t WHERE (r).n = 3
CREATE INDEX ON t(r)
  => error 0A000 An index on
SELECT NULLIF(r, r) FROM t
CREATE TABLE u(r ROW(n INT, s VARCHAR) NOT NULL)
INSERT INTO u VALUES ((1, NULL)), ((2, 'b'))
SELECT r FROM u WHERE r NOT IN (SELECT r FROM u WHERE (r).n = 1)
  => error 0A000 Comparing row values

-- A null in a field makes a comparison unknown, wherever the comparison stands.
CREATE TABLE pairs(id INT PRIMARY KEY, r ROW(n INT, s VARCHAR_IGNORECASE))
INSERT INTO pairs VALUES (1, (1, 'a')), (2, (1, NULL)), (3, (2, 'B')), (4, (NULL, NULL)), (5, NULL)
SELECT id, GREATEST(r, ROW(1, 'a')), LEAST(r, ROW(2, 'a')) FROM pairs
SELECT id, NULLIF(r, ROW(1, 'A')), CASE r WHEN ROW(2, 'b') THEN 1 ELSE 0 END, DECODE(r, r, 1, 0) FROM pairs
SELECT id, r = ANY(ARRAY[ROW(1, 'A'), ROW(3, 'c')]) FROM pairs
-- The first fields decide. H2 gives up at any null here, though not in a plain comparison.
SELECT r < ALL(ARRAY[ROW(2, 'a')]) FROM pairs WHERE id = 2
  => TRUE
SELECT id, ARRAY[r] = ARRAY[ROW(1, 'A')], ARRAY_CONTAINS(ARRAY[ROW(2, 'b')], r) FROM pairs WHERE id < 5
SELECT a.id, b.id FROM pairs a JOIN pairs b ON ARRAY[a.r] = ARRAY[b.r]
SELECT a.id, b.id FROM pairs a JOIN pairs b USING (r)
SELECT RANK(ROW(1, 'a')) WITHIN GROUP (ORDER BY r) FROM pairs
SELECT NULLIF(ROW(1, 2), ROW(1, 2, 3))
  => error 90110
