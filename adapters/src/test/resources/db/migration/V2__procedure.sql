CREATE FUNCTION enough() RETURNS INT RETURN 10;
CREATE VIEW rich AS SELECT owner FROM account WHERE balance > enough();
CREATE PROCEDURE deposit(IN target INT, IN amount INT) MODIFIES SQL DATA
BEGIN ATOMIC
  IF amount > 0 THEN
    UPDATE account SET balance = balance + amount WHERE id = target;
  END IF;
END;
CALL deposit(1, 50);
