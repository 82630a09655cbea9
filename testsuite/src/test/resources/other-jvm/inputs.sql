-- Values that JDK 17 and 25 take differently: letters and digits of Unicode 14 to 16, doubles that
-- they print differently, and times whose zone rules were corrected. The first row is harmless.
CREATE TABLE inputs (id INT PRIMARY KEY, s VARCHAR, w VARCHAR, n INT, d DOUBLE, r REAL, m DECIMAL(40, 20),
  t TIMESTAMP, z TIMESTAMP WITH TIME ZONE, b VARBINARY, a INT ARRAY, i VARCHAR_IGNORECASE);
INSERT INTO inputs VALUES
  (1, '0041', '2024-03-01', 1, 0.5, 0.5, 2.5, '2024-03-01 10:00:00', '2024-03-01 10:00:00+01', X'41', ARRAY[2, 1], 'a'),
  (2, U&'caf\00e9 \2c5f\0264', '1930-06-01 12:00:00 Europe/Amsterdam', 2, 2e23, 1.17549435e-38, 0.1,
    '1930-06-01 12:00:00', '1930-06-01 12:00:00+00', X'eda080f0', ARRAY[NULL, 3], U&'\2c2f'),
  (3, U&'\+016ac1\+016ac2', '20240701 10:00:00-05', 3, 2.82879384806159e17, 3.3554432e7, 9007199254740993,
    '2024-09-30 23:30:00', '2024-07-01 23:30:00-05', X'ff', ARRAY[7], U&'\2c5f'),
  (4, U&'\+01fae0 title', '2024-07-01 10:00:00 Test/Atlantis', -4, 2e-3, 1e10, -1e-20,
    '1890-01-01 00:00:00', '2024-01-01 00:30:00+00', X'', ARRAY[], U&'\a7cb'),
  (5, REPEAT('word ', 1000), '10:00:00-05', 0, 1e23, 0, 0,
    '2024-03-31 02:30:00', '2024-03-31 01:30:00+00', X'c3a9', NULL, U&'\0264');
CREATE TABLE results (what VARCHAR, k INT, result VARCHAR);
