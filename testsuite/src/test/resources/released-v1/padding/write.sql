-- VALUES kept the padding of a column's widest CHAR.
CREATE TABLE seen (word VARCHAR(9));
CREATE PROCEDURE look() MODIFIES SQL DATA INSERT INTO seen
  SELECT '[' || x || ']' FROM (VALUES (CAST('a' AS CHAR(2))), (CAST('b' AS CHAR(4)))) v (x);
CALL look();
