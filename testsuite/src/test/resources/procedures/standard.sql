-- What HSQLDB lacks, or does otherwise than the SQL standard says. Each answer is written out.
CREATE TABLE t(id INT PRIMARY KEY, v INT NOT NULL);
INSERT INTO t VALUES (1, 10), (2, 20), (3, 30);
CREATE SEQUENCE numbers;

CREATE PROCEDURE signal_in_loop(OUT r INT) MODIFIES SQL DATA
BEGIN ATOMIC
  SET r = 0;
  WHILE r < 3 DO
    SET r = r + 1;
    UPDATE t SET v = 0 WHERE id = r;
    IF r = 2 THEN SIGNAL SQLSTATE '45000'; END IF;
  END WHILE;
END;
-- gives: 45000
CALL signal_in_loop(?);
-- gives: [60]
SELECT SUM(v) FROM t;

CREATE PROCEDURE fetching(OUT total INT)
BEGIN
  DECLARE done BOOLEAN DEFAULT FALSE;
  DECLARE amount INT;
  DECLARE amounts CURSOR FOR SELECT v FROM t ORDER BY id;
  DECLARE CONTINUE HANDLER FOR NOT FOUND SET done = TRUE;
  SET total = 0;
  OPEN amounts;
  reading: LOOP
    FETCH amounts INTO amount;
    IF done THEN LEAVE reading; END IF;
    SET total = total * 100 + amount;
  END LOOP;
  CLOSE amounts;
END;
-- gives: out 102030
CALL fetching(?);

CREATE PROCEDURE unopened() BEGIN DECLARE c CURSOR FOR SELECT 1; CLOSE c; END;
-- gives: 24000
CALL unopened();

CREATE PROCEDURE results(IN k INT)
BEGIN
  DECLARE first_id INT;
  DECLARE rest CURSOR WITH RETURN FOR SELECT id FROM t ORDER BY id;
  DECLARE dropped CURSOR WITH RETURN FOR SELECT 0;
  SELECT v FROM t WHERE id = k;
  OPEN rest;
  FETCH rest INTO first_id;
  OPEN dropped;
  CLOSE dropped;
  SELECT first_id;
END;
-- gives: [20] [2, 3] [1]
CALL results(2);

CREATE PROCEDURE diagnose(OUT state VARCHAR(5), OUT message VARCHAR(50))
BEGIN
  DECLARE sold_out CONDITION FOR SQLSTATE '45010';
  DECLARE EXIT HANDLER FOR sold_out GET DIAGNOSTICS CONDITION 1 state = RETURNED_SQLSTATE, message = MESSAGE_TEXT;
  SIGNAL sold_out SET MESSAGE_TEXT = 'only ' || 3 || ' left';
END;
-- gives: out 45010 out only 3 left
CALL diagnose(?, ?);

CREATE PROCEDURE again()
BEGIN
  DECLARE EXIT HANDLER FOR SQLEXCEPTION RESIGNAL;
  INSERT INTO t VALUES (1, 1);
END;
-- gives: 23505
CALL again();

CREATE FUNCTION fib(n INT) RETURNS INT RETURN CASE WHEN n < 2 THEN n ELSE fib(n - 1) + fib(n - 2) END;
-- gives: [55]
SELECT fib(10);
-- gives: 54001
SELECT fib(100000);

CREATE FUNCTION silent(n INT) RETURNS INT BEGIN IF n > 0 THEN RETURN n; END IF; END;
-- gives: 2F005
SELECT silent(0);

CREATE OR REPLACE PROCEDURE results(IN k INT, OUT doubled INT) SET doubled = 2 * k;
-- gives: out 60
CALL results((SELECT MAX(v) FROM t), ?);
-- gives: out 2
CALL results(NEXT VALUE FOR numbers, ?);
-- gives: 07001
CALL results(1);
-- gives: 22018
CALL results('one', ?);
-- gives: 90022
CALL nowhere(1);

-- gives: 42S02
CREATE PROCEDURE bad() UPDATE nowhere SET v = 1;
-- gives: 42S22
CREATE PROCEDURE bad() UPDATE t SET v = missing;
-- gives: 42S22
CREATE PROCEDURE bad() SET missing = 1;
-- gives: 42000
CREATE PROCEDURE bad(OUT n INT) SET n = CURRENT_DATE;
-- gives: 21S02
CREATE PROCEDURE bad(OUT n INT) SELECT id, v INTO n FROM t;
-- gives: 42000
CREATE PROCEDURE bad() READS SQL DATA DELETE FROM t;
-- gives: 42000
CREATE FUNCTION bad() RETURNS INT BEGIN DELETE FROM t; RETURN 1; END;
-- gives: 42000
CREATE PROCEDURE bad() BEGIN LEAVE nowhere; END;
-- gives: 42000
CREATE PROCEDURE bad(IN a INT, IN a INT) BEGIN END;
-- gives: 0K000
CREATE PROCEDURE bad() RESIGNAL;

CREATE PROCEDURE failed_default(IN k INT)
BEGIN
  DECLARE CONTINUE HANDLER FOR SQLEXCEPTION BEGIN END;
  BEGIN
    DECLARE q INT DEFAULT (SELECT v / 0 FROM t WHERE id = 1);
    SET k = k + 1;
  END;
  UPDATE t SET v = -1 WHERE id = k;
END;
CALL failed_default(1);
-- gives: [2]
SELECT id FROM t WHERE v = -1;
-- gives: 0A000
CALL IDENTITY();
