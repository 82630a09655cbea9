SET TIME ZONE 'Asia/Tokyo';
INSERT INTO z (id) VALUES (2);
CALL look('after');
ALTER TABLE flag ADD COLUMN x INT FIRST;
-- Each division fails unless its condition holds.
SELECT 1 / COUNT(*) FROM z WHERE id = 2 AND CAST(a AS VARCHAR) = '2024-01-01 00:00:00+09' AND HOUR(b) = 9;
SELECT 1 / COUNT(*) FROM seen WHERE what = 'after' AND answer = '2024-01-01 00:00:00+09';
SELECT 1 / COUNT(*) FROM seen WHERE what = 'after' AND answer = 'FALSE';
SELECT 1 / COUNT(*) FROM wrapped WHERE x = 7 AND id = 1;
