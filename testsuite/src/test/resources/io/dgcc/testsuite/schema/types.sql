-- Types keep the words and the sizes of their declarations.
CREATE TABLE probe (a FLOAT, b FLOAT(10), c FLOAT(30), d NUMERIC(7, 0), e NUMERIC(7), f NUMERIC, g DEC(5, 2),
  h NUMERIC(100000), i NUMBER, j DECFLOAT(9), k CLOB(1G), l BLOB(5G), m CLOB, n REAL, o FLOAT(3) ARRAY[2] ARRAY)
CREATE TABLE copied AS SELECT a, b, d, f, l FROM probe
CREATE VIEW seen AS SELECT a, d, INTERVAL '1' DAY i, CAST(NULL AS INTERVAL MINUTE(3) TO SECOND(1)) j FROM probe
CREATE TABLE changed (a DOUBLE, b FLOAT, c NUMERIC(7))
ALTER TABLE changed ALTER COLUMN a FLOAT
ALTER TABLE changed ALTER COLUMN b SET DATA TYPE DOUBLE
ALTER TABLE changed ALTER COLUMN c NUMERIC(7, 0)
SELECT table_name, column_name, data_type, declared_data_type, declared_numeric_precision, declared_numeric_scale,
  character_maximum_length, numeric_precision, interval_type, interval_precision, datetime_precision
  FROM information_schema.columns WHERE table_schema = 'PUBLIC'
SELECT dtd_identifier, maximum_cardinality, declared_data_type, declared_numeric_precision FROM information_schema.element_types
CREATE SEQUENCE s AS NUMERIC(7, 0)
SELECT declared_data_type, declared_numeric_precision, declared_numeric_scale FROM information_schema.sequences
CREATE PROCEDURE p(x FLOAT(10), y INTERVAL DAY(4)) BEGIN END
  => count 0
SELECT declared_data_type, declared_numeric_precision, interval_precision FROM information_schema.parameters ORDER BY ordinal_position
  => FLOAT|10|null; null|null|4

-- Each level of an array has its own bound.
CREATE TABLE grid (cells INT ARRAY[2] ARRAY[3])
INSERT INTO grid VALUES ARRAY[ARRAY[1, 2], ARRAY[3]]
INSERT INTO grid VALUES ARRAY[ARRAY[1, 2, 3]]
CREATE TABLE inferred AS SELECT ARRAY[ARRAY[1, 2]] cells
SELECT cells, ARRAY_MAX_CARDINALITY(cells[1]) FROM grid
