CREATE TABLE performance (id INT PRIMARY KEY, seats_left INT NOT NULL, price DECIMAL(8, 2) NOT NULL);
CREATE TABLE ticket (performance INT, buyer INT, seats INT NOT NULL, PRIMARY KEY (performance, buyer));
INSERT INTO performance VALUES (1, 1000, 24.50);

CREATE PROCEDURE book(IN show_no INT, IN buyer_no INT, IN wanted INT, OUT due DECIMAL(10, 2))
MODIFIES SQL DATA
BEGIN ATOMIC
  DECLARE remaining INT;
  DECLARE each_price DECIMAL(8, 2);
  SELECT seats_left, price INTO remaining, each_price FROM performance WHERE id = show_no;
  IF remaining < wanted THEN
    SIGNAL SQLSTATE '45000' SET MESSAGE_TEXT = 'sold out';
  END IF;
  UPDATE performance SET seats_left = seats_left - wanted WHERE id = show_no;
  INSERT INTO ticket VALUES (show_no, buyer_no, wanted);
  SET due = each_price * wanted;
END;
