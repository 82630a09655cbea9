-- StatementCheckout, as a procedure.
CREATE PROCEDURE checkout(IN number BIGINT, IN buyer INT, IN products INT ARRAY, IN quantities INT ARRAY)
MODIFIES SQL DATA
BEGIN ATOMIC
  DECLARE n INT DEFAULT 1;
  DECLARE amount, each_costs, funds DECIMAL(14, 2) DEFAULT 0;
  DECLARE available INT;

  WHILE n <= CARDINALITY(products) DO
    SELECT price, stock INTO each_costs, available FROM product WHERE id = products[n];
    IF available < quantities[n] THEN
      SIGNAL SQLSTATE '45000' SET MESSAGE_TEXT = 'Out of stock';
    END IF;
    UPDATE product SET stock = stock - quantities[n] WHERE id = products[n];
    INSERT INTO purchase_line VALUES (number, products[n], quantities[n]);
    SET amount = amount + each_costs * quantities[n];
    SET n = n + 1;
  END WHILE;

  SELECT balance INTO funds FROM customer WHERE id = buyer;
  IF funds < amount THEN
    SIGNAL SQLSTATE '45000' SET MESSAGE_TEXT = 'Not enough money';
  END IF;
  UPDATE customer SET balance = balance - amount WHERE id = buyer;
  INSERT INTO purchase VALUES (number, buyer, amount);
END;
