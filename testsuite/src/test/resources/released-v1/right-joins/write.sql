-- The release took a right join's shared column from the right side, even where the left one's equal value differs.
CREATE TABLE lhs (k VARCHAR_IGNORECASE(5), a INT);
CREATE TABLE rhs (k VARCHAR_IGNORECASE(5), b INT);
CREATE TABLE met (k VARCHAR(5));
INSERT INTO lhs VALUES ('a', 1);
INSERT INTO rhs VALUES ('A', 2), ('B', 3);
CREATE PROCEDURE meet() MODIFIES SQL DATA INSERT INTO met SELECT k FROM lhs RIGHT JOIN rhs USING (k);
CALL meet();
CREATE FUNCTION mode(v INT) RETURNS INT RETURN v + 1;
CREATE TABLE modes AS SELECT mode(b) AS m FROM rhs;
