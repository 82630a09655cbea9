CREATE TABLE t(id INT PRIMARY KEY, v INT, s VARCHAR(20));
INSERT INTO t VALUES (1, 10, 'one'), (2, 20, 'two'), (3, NULL, 'three');

CREATE PROCEDURE loops(IN n INT, OUT a INT, OUT b INT, OUT c INT) CONTAINS SQL
BEGIN ATOMIC
  DECLARE i, total INT DEFAULT 0;
  WHILE i < n DO SET i = i + 1; SET total = total + i; END WHILE;
  SET a = total;
  REPEAT SET i = i - 2; UNTIL i < 0 END REPEAT;
  SET b = i;
  SET total = 0;
  counting: LOOP
    SET i = i + 1;
    IF i > n THEN LEAVE counting; END IF;
    IF MOD(i, 2) = 0 THEN ITERATE counting; END IF;
    SET total = total + i;
  END LOOP counting;
  SET c = total;
END;
CALL loops(0, ?, ?, ?);
CALL loops(7, ?, ?, ?);

CREATE PROCEDURE nested_labels(OUT pairs INT) CONTAINS SQL
BEGIN ATOMIC
  DECLARE i, j, n INT DEFAULT 0;
  rows_loop: WHILE i < 5 DO
    SET i = i + 1;
    SET j = 0;
    cells: WHILE TRUE DO
      SET j = j + 1;
      IF j > i THEN ITERATE rows_loop; END IF;
      IF i * j = 12 THEN LEAVE rows_loop; END IF;
      SET n = n + 1;
    END WHILE cells;
  END WHILE rows_loop;
  SET pairs = n;
END;
CALL nested_labels(?);

CREATE PROCEDURE grade(IN n INT, OUT simple VARCHAR(10), OUT searched VARCHAR(10)) CONTAINS SQL
BEGIN ATOMIC
  CASE n WHEN 1 THEN SET simple = 'one'; WHEN 2, 3 THEN SET simple = 'few'; ELSE SET simple = 'other'; END CASE;
  IF n < 0 THEN SET searched = 'below'; ELSEIF n = 0 THEN SET searched = 'zero'; ELSE SET searched = 'else'; END IF;
END;
CALL grade(1, ?, ?);
CALL grade(3, ?, ?);
CALL grade(-4, ?, ?);
CALL grade(NULL, ?, ?);

CREATE PROCEDURE no_else(IN n INT, OUT r INT) CONTAINS SQL
BEGIN ATOMIC
  CASE WHEN n > 0 THEN SET r = 1; END CASE;
END;
CALL no_else(1, ?);
-- HSQLDB goes on, where the standard raises "case not found".
-- gives: 20000
CALL no_else(0, ?);

CREATE PROCEDURE blocks(INOUT x INT) CONTAINS SQL
BEGIN ATOMIC
  DECLARE a INT DEFAULT 1;
  inner_block: BEGIN ATOMIC
    DECLARE b INT DEFAULT 5;
    SET a = a + b;
    IF x > 0 THEN LEAVE inner_block; END IF;
    SET a = 100;
  END inner_block;
  SET x = a;
END;
CALL blocks(?);

CREATE PROCEDURE pick(IN k INT, OUT r INT, OUT name VARCHAR(20)) READS SQL DATA
BEGIN ATOMIC
  DECLARE x INT DEFAULT -1;
  DECLARE y VARCHAR(20) DEFAULT 'none';
  SELECT v, s INTO x, y FROM t WHERE id = k OR k = 0;
  SET r = x;
  SET name = y;
END;
CALL pick(2, ?, ?);
CALL pick(3, ?, ?);
CALL pick(9, ?, ?);
CALL pick(0, ?, ?);

CREATE PROCEDURE set_forms(IN k INT, OUT a INT, OUT b VARCHAR(20), OUT c INT) READS SQL DATA
BEGIN ATOMIC
  SET (a, b) = (SELECT v, s FROM t WHERE id = k);
  SET c = 5;
  SET c = (SELECT v FROM t WHERE id = k);
END;
CALL set_forms(1, ?, ?, ?);
-- HSQLDB keeps the old value, where the standard makes an empty subquery NULL.
-- gives: out null out null out null
CALL set_forms(9, ?, ?, ?);

CREATE PROCEDURE each_row(OUT total INT) MODIFIES SQL DATA
BEGIN ATOMIC
  DECLARE n INT DEFAULT 0;
  FOR SELECT id AS k, v AS amount FROM t ORDER BY id DO
    SET n = n + COALESCE(amount, 0);
    INSERT INTO t VALUES (k + 100, n, 'copy');
  END FOR;
  SET total = n;
END;
CALL each_row(?);
SELECT * FROM t ORDER BY id;

CREATE PROCEDURE counted(IN k INT, OUT n INT) MODIFIES SQL DATA
BEGIN ATOMIC
  UPDATE t SET v = v + 1 WHERE id > k;
  GET DIAGNOSTICS n = ROW_COUNT;
END;
CALL counted(100, ?);
CALL counted(500, ?);

CREATE PROCEDURE arrays(IN xs INT ARRAY, OUT total INT) CONTAINS SQL
BEGIN ATOMIC
  DECLARE ys INT ARRAY DEFAULT ARRAY[];
  DECLARE i, n INT DEFAULT 1;
  WHILE i <= CARDINALITY(xs) DO SET ys[i] = xs[i] * 2; SET i = i + 1; END WHILE;
  SET total = ys[1] + ys[3] + CARDINALITY(ys);
END;
CALL arrays(ARRAY[4, 5, 6], ?);
CALL arrays(ARRAY[4], ?);

CREATE PROCEDURE twice(INOUT n INT) CONTAINS SQL SET n = n * 2;
CREATE PROCEDURE caller(IN k INT, OUT r INT) MODIFIES SQL DATA
BEGIN ATOMIC
  DECLARE n INT;
  CALL counted(k, n);
  CALL twice(n);
  SET r = n;
END;
CALL caller(101, ?);

CREATE FUNCTION value_of(k INT) RETURNS INT READS SQL DATA RETURN (SELECT v FROM t WHERE id = k);
CREATE FUNCTION factorial(n INT) RETURNS BIGINT
BEGIN ATOMIC
  DECLARE r BIGINT DEFAULT 1;
  DECLARE i INT DEFAULT 1;
  WHILE TRUE DO
    IF i > n THEN RETURN r; END IF;
    SET r = r * i;
    SET i = i + 1;
  END WHILE;
  RETURN 0;
END;
CREATE FUNCTION strict_one(n INT) RETURNS INT RETURNS NULL ON NULL INPUT RETURN 1;
SELECT id, value_of(id - 1), factorial(id), strict_one(v) FROM t WHERE id < 4 ORDER BY id;
CALL factorial(10);

CREATE PROCEDURE two_results(IN k INT) READS SQL DATA DYNAMIC RESULT SETS 2
BEGIN ATOMIC
  DECLARE low CURSOR WITH RETURN FOR SELECT id FROM t WHERE id <= k ORDER BY id;
  DECLARE high CURSOR WITH RETURN FOR SELECT id, s FROM t WHERE id > k ORDER BY id;
  OPEN low;
  OPEN high;
END;
CALL two_results(2);
