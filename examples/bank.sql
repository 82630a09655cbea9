-- A bank in which every transfer pays a fee into one account, so that all transfers share a row.
-- Run it with: ./dgcc run examples/bank.sql

CREATE TABLE account (
  id      INT PRIMARY KEY,
  owner   VARCHAR(40) NOT NULL,
  balance DECIMAL(12, 2) NOT NULL
);

INSERT INTO account VALUES (0, 'Fees', 0), (1, 'Ada', 500), (2, 'Brian', 120), (3, 'Chen', 40);

CREATE PROCEDURE transfer(IN payer INT, IN payee INT, IN amount DECIMAL(12, 2),
                          OUT remaining DECIMAL(12, 2))
MODIFIES SQL DATA
BEGIN ATOMIC
  DECLARE fee DECIMAL(12, 2) DEFAULT 0.25;
  DECLARE funds DECIMAL(12, 2);
  SELECT balance INTO funds FROM account WHERE id = payer;
  IF funds IS NULL OR amount <= 0 OR funds < amount + fee THEN
    SIGNAL SQLSTATE '45000' SET MESSAGE_TEXT = 'transfer refused';
  END IF;
  UPDATE account SET balance = balance - amount - fee WHERE id = payer;
  UPDATE account SET balance = balance + amount WHERE id = payee;
  UPDATE account SET balance = balance + fee WHERE id = 0;
  SET remaining = funds - amount - fee;
END;

CALL transfer(1, 2, 100.00, ?);
CALL transfer(2, 3, 19.50, ?);

SELECT id, owner, balance FROM account ORDER BY id;
SELECT SUM(balance) AS total FROM account;
