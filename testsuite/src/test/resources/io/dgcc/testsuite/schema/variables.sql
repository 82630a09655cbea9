SET @x = 10
SET @y = 9
SET @"at" = TIMESTAMP '2020-01-01 10:00:00'
SET @text = 'it''s @x'
CREATE TABLE c AS SELECT @x > @y g, @x-@y s, @"at" t, @text w, CAST(@none AS INT) n FROM DUAL WHERE @x BETWEEN @y AND 100
SELECT * FROM c
CREATE SEQUENCE s START WITH @x + @y
SELECT NEXT VALUE FOR s
CREATE CONSTANT k VALUE @x
SELECT k + 1
-- A default is evaluated later.
CREATE TABLE d (a INT, b INT DEFAULT @x) AS SELECT @y, @y
SET @x = 11
INSERT INTO d (a) VALUES 1
SELECT * FROM d
