-- The caller's stack of 1 MB overflows in the second call, and the handler stores that.
CREATE TABLE verdicts (id INT PRIMARY KEY, verdict VARCHAR(20));
CREATE PROCEDURE judge(IN n INT, IN words INT) MODIFIES SQL DATA BEGIN ATOMIC
  DECLARE v VARCHAR(20) DEFAULT 'overflowed';
  DECLARE CONTINUE HANDLER FOR SQLEXCEPTION SET n = -n;
  SET v = CASE WHEN REGEXP_LIKE(REPEAT('word ', words), '^(\w|\s)*$') THEN 'plain' ELSE 'other' END;
  INSERT INTO verdicts VALUES (n, v);
END;
CALL judge(1, 2);
CALL judge(2, 1000);
