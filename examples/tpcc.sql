-- The tables and the five transactions of TPC-C. `./dgcc bench --workload tpcc` fills and runs them.
-- The same text runs on HSQLDB, except that it drops the SIGNAL inside new_order's loop.

CREATE TABLE warehouse (
  w_id INTEGER PRIMARY KEY,
  w_name VARCHAR(10) NOT NULL,
  w_street_1 VARCHAR(20), w_street_2 VARCHAR(20), w_city VARCHAR(20), w_state CHAR(2), w_zip CHAR(9),
  w_tax DECIMAL(4,4) NOT NULL,
  w_ytd DECIMAL(16,2) NOT NULL
);

CREATE TABLE district (
  d_w_id INTEGER, d_id INTEGER,
  d_name VARCHAR(10) NOT NULL,
  d_street_1 VARCHAR(20), d_street_2 VARCHAR(20), d_city VARCHAR(20), d_state CHAR(2), d_zip CHAR(9),
  d_tax DECIMAL(4,4) NOT NULL,
  d_ytd DECIMAL(16,2) NOT NULL,
  d_next_o_id INTEGER NOT NULL,
  PRIMARY KEY (d_w_id, d_id)
);

CREATE TABLE customer (
  c_w_id INTEGER, c_d_id INTEGER, c_id INTEGER,
  c_first VARCHAR(16) NOT NULL, c_middle CHAR(2), c_last VARCHAR(16) NOT NULL,
  c_street_1 VARCHAR(20), c_street_2 VARCHAR(20), c_city VARCHAR(20), c_state CHAR(2), c_zip CHAR(9),
  c_phone CHAR(16),
  c_since TIMESTAMP,
  c_credit CHAR(2) NOT NULL,
  c_credit_lim DECIMAL(12,2),
  c_discount DECIMAL(4,4) NOT NULL,
  c_balance DECIMAL(16,2) NOT NULL,
  c_ytd_payment DECIMAL(16,2) NOT NULL,
  c_payment_cnt INTEGER NOT NULL,
  c_delivery_cnt INTEGER NOT NULL,
  c_data VARCHAR(500) NOT NULL,
  PRIMARY KEY (c_w_id, c_d_id, c_id)
);
CREATE INDEX customer_by_name ON customer (c_w_id, c_d_id, c_last, c_first);

CREATE TABLE history (
  h_c_w_id INTEGER, h_c_d_id INTEGER, h_c_id INTEGER, h_w_id INTEGER, h_d_id INTEGER,
  h_date TIMESTAMP,
  h_amount DECIMAL(6,2),
  h_data VARCHAR(24)
);

CREATE TABLE orders (
  o_w_id INTEGER, o_d_id INTEGER, o_id INTEGER,
  o_c_id INTEGER NOT NULL,
  o_entry_d TIMESTAMP,
  o_carrier_id INTEGER,
  o_ol_cnt INTEGER NOT NULL,
  o_all_local INTEGER NOT NULL,
  PRIMARY KEY (o_w_id, o_d_id, o_id)
);
CREATE INDEX orders_by_customer ON orders (o_w_id, o_d_id, o_c_id, o_id);

CREATE TABLE new_orders (
  no_w_id INTEGER, no_d_id INTEGER, no_o_id INTEGER,
  PRIMARY KEY (no_w_id, no_d_id, no_o_id)
);

CREATE TABLE order_line (
  ol_w_id INTEGER, ol_d_id INTEGER, ol_o_id INTEGER, ol_number INTEGER,
  ol_i_id INTEGER NOT NULL,
  ol_supply_w_id INTEGER NOT NULL,
  ol_delivery_d TIMESTAMP,
  ol_quantity INTEGER NOT NULL,
  ol_amount DECIMAL(6,2) NOT NULL,
  ol_dist_info CHAR(24),
  PRIMARY KEY (ol_w_id, ol_d_id, ol_o_id, ol_number)
);

CREATE TABLE item (
  i_id INTEGER PRIMARY KEY,
  i_im_id INTEGER,
  i_name VARCHAR(24),
  i_price DECIMAL(5,2) NOT NULL,
  i_data VARCHAR(50) NOT NULL
);

CREATE TABLE stock (
  s_w_id INTEGER, s_i_id INTEGER,
  s_quantity INTEGER NOT NULL,
  s_dist_01 CHAR(24), s_dist_02 CHAR(24), s_dist_03 CHAR(24), s_dist_04 CHAR(24), s_dist_05 CHAR(24),
  s_dist_06 CHAR(24), s_dist_07 CHAR(24), s_dist_08 CHAR(24), s_dist_09 CHAR(24), s_dist_10 CHAR(24),
  s_ytd INTEGER NOT NULL,
  s_order_cnt INTEGER NOT NULL,
  s_remote_cnt INTEGER NOT NULL,
  s_data VARCHAR(50) NOT NULL,
  PRIMARY KEY (s_w_id, s_i_id)
);

-- Enters an order. `brands` gets a letter for each line: B for a brand item, G for a generic one.
CREATE PROCEDURE new_order(
  IN w INT, IN d INT, IN buyer INT, IN entered TIMESTAMP,
  IN items INT ARRAY, IN suppliers INT ARRAY, IN quantities INT ARRAY,
  OUT order_no INT, OUT surname VARCHAR(16), OUT credit CHAR(2), OUT brands VARCHAR(15), OUT total DECIMAL(12,2))
MODIFIES SQL DATA
BEGIN ATOMIC
  DECLARE n, all_local INT DEFAULT 1;
  DECLARE o, item_no, supplier, quantity INT;
  DECLARE warehouse_tax, district_tax, discount DECIMAL(4,4);
  DECLARE price DECIMAL(5,2);
  DECLARE subtotal DECIMAL(12,2) DEFAULT 0;
  DECLARE item_data, stock_data VARCHAR(50);
  DECLARE dist_info CHAR(24);
  DECLARE letters VARCHAR(15) DEFAULT '';

  SELECT w_tax INTO warehouse_tax FROM warehouse WHERE w_id = w;
  SELECT c_discount, c_last, c_credit INTO discount, surname, credit
    FROM customer WHERE c_w_id = w AND c_d_id = d AND c_id = buyer;
  SELECT d_tax, d_next_o_id INTO district_tax, o FROM district WHERE d_w_id = w AND d_id = d;
  UPDATE district SET d_next_o_id = d_next_o_id + 1 WHERE d_w_id = w AND d_id = d;

  WHILE n <= CARDINALITY(items) DO
    SET item_no = items[n];
    SET supplier = suppliers[n];
    SET quantity = quantities[n];
    IF supplier <> w THEN
      SET all_local = 0;
    END IF;
    SET price = NULL;
    SELECT i_price, i_data INTO price, item_data FROM item WHERE i_id = item_no;
    IF price IS NULL THEN
      SIGNAL SQLSTATE '45000' SET MESSAGE_TEXT = 'Item number is not valid';
    END IF;
    SELECT s_data,
           CASE d WHEN 1 THEN s_dist_01 WHEN 2 THEN s_dist_02 WHEN 3 THEN s_dist_03 WHEN 4 THEN s_dist_04
                  WHEN 5 THEN s_dist_05 WHEN 6 THEN s_dist_06 WHEN 7 THEN s_dist_07 WHEN 8 THEN s_dist_08
                  WHEN 9 THEN s_dist_09 ELSE s_dist_10 END
      INTO stock_data, dist_info FROM stock WHERE s_w_id = supplier AND s_i_id = item_no;
    UPDATE stock
      SET s_quantity = s_quantity - quantity + CASE WHEN s_quantity < quantity + 10 THEN 91 ELSE 0 END,
          s_ytd = s_ytd + quantity,
          s_order_cnt = s_order_cnt + 1,
          s_remote_cnt = s_remote_cnt + CASE WHEN supplier = w THEN 0 ELSE 1 END
      WHERE s_w_id = supplier AND s_i_id = item_no;
    INSERT INTO order_line VALUES (w, d, o, n, item_no, supplier, NULL, quantity, quantity * price, dist_info);
    SET subtotal = subtotal + quantity * price;
    IF item_data LIKE '%ORIGINAL%' AND stock_data LIKE '%ORIGINAL%' THEN
      SET letters = letters || 'B';
    ELSE
      SET letters = letters || 'G';
    END IF;
    SET n = n + 1;
  END WHILE;

  INSERT INTO orders VALUES (w, d, o, buyer, entered, NULL, CARDINALITY(items), all_local);
  INSERT INTO new_orders VALUES (w, d, o);
  SET order_no = o;
  SET brands = letters;
  SET total = ROUND(subtotal * (1 - discount) * (1 + warehouse_tax + district_tax), 2);
END;

-- Records a payment by the customer `payer` or, if that is NULL, by the middle one of those named `surname`.
CREATE PROCEDURE payment(
  IN w INT, IN d INT, IN payer_w INT, IN payer_d INT, IN payer INT, IN surname VARCHAR(16),
  IN amount DECIMAL(6,2), IN paid TIMESTAMP,
  OUT customer_no INT, OUT first_name VARCHAR(16), OUT balance DECIMAL(16,2))
MODIFIES SQL DATA
BEGIN ATOMIC
  DECLARE c, middle INT;
  DECLARE warehouse_name, district_name VARCHAR(10);
  DECLARE credit CHAR(2);

  UPDATE warehouse SET w_ytd = w_ytd + amount WHERE w_id = w;
  SELECT w_name INTO warehouse_name FROM warehouse WHERE w_id = w;
  UPDATE district SET d_ytd = d_ytd + amount WHERE d_w_id = w AND d_id = d;
  SELECT d_name INTO district_name FROM district WHERE d_w_id = w AND d_id = d;

  SET c = payer;
  IF payer IS NULL THEN
    SELECT (COUNT(*) - 1) / 2 INTO middle
      FROM customer WHERE c_w_id = payer_w AND c_d_id = payer_d AND c_last = surname;
    SET c = (SELECT c_id FROM customer WHERE c_w_id = payer_w AND c_d_id = payer_d AND c_last = surname
      ORDER BY c_w_id, c_d_id, c_last, c_first LIMIT 1 OFFSET middle);
  END IF;

  UPDATE customer
    SET c_balance = c_balance - amount, c_ytd_payment = c_ytd_payment + amount, c_payment_cnt = c_payment_cnt + 1
    WHERE c_w_id = payer_w AND c_d_id = payer_d AND c_id = c;
  SELECT c_first, c_balance, c_credit INTO first_name, balance, credit
    FROM customer WHERE c_w_id = payer_w AND c_d_id = payer_d AND c_id = c;
  IF credit = 'BC' THEN
    UPDATE customer
      SET c_data = SUBSTR(CONCAT(c, ' ', payer_d, ' ', payer_w, ' ', d, ' ', w, ' ', amount, '|', c_data), 1, 500)
      WHERE c_w_id = payer_w AND c_d_id = payer_d AND c_id = c;
  END IF;
  INSERT INTO history VALUES (payer_w, payer_d, c, w, d, paid, amount, warehouse_name || '    ' || district_name);
  SET customer_no = c;
END;

-- Reports a customer's last order; its lines are the result set.
CREATE PROCEDURE order_status(
  IN w INT, IN d INT, IN buyer INT, IN surname VARCHAR(16),
  OUT first_name VARCHAR(16), OUT balance DECIMAL(16,2), OUT order_no INT, OUT carrier INT)
READS SQL DATA DYNAMIC RESULT SETS 1
BEGIN ATOMIC
  DECLARE c, o, middle INT;

  SET c = buyer;
  IF buyer IS NULL THEN
    SELECT (COUNT(*) - 1) / 2 INTO middle FROM customer WHERE c_w_id = w AND c_d_id = d AND c_last = surname;
    SET c = (SELECT c_id FROM customer WHERE c_w_id = w AND c_d_id = d AND c_last = surname
      ORDER BY c_w_id, c_d_id, c_last, c_first LIMIT 1 OFFSET middle);
  END IF;
  SELECT c_first, c_balance INTO first_name, balance FROM customer WHERE c_w_id = w AND c_d_id = d AND c_id = c;
  SET o = (SELECT o_id FROM orders WHERE o_w_id = w AND o_d_id = d AND o_c_id = c
    ORDER BY o_w_id DESC, o_d_id DESC, o_c_id DESC, o_id DESC LIMIT 1);
  SELECT o_carrier_id INTO carrier FROM orders WHERE o_w_id = w AND o_d_id = d AND o_id = o;
  SET order_no = o;
  BEGIN ATOMIC
    DECLARE order_lines CURSOR WITH RETURN FOR
      SELECT ol_i_id, ol_supply_w_id, ol_quantity, ol_amount, ol_delivery_d
      FROM order_line WHERE ol_w_id = w AND ol_d_id = d AND ol_o_id = o
      ORDER BY ol_w_id, ol_d_id, ol_o_id, ol_number;
    OPEN order_lines;
  END;
END;

-- Delivers the oldest open order of each district.
CREATE PROCEDURE delivery(IN w INT, IN carrier INT, IN delivered TIMESTAMP, OUT order_count INT)
MODIFIES SQL DATA
BEGIN ATOMIC
  DECLARE d INT DEFAULT 1;
  DECLARE done INT DEFAULT 0;
  DECLARE o, buyer INT;
  DECLARE due DECIMAL(12,2);

  WHILE d <= 10 DO
    SET o = NULL; -- HSQLDB skips the next assignment if it finds no row.
    SET o = (SELECT no_o_id FROM new_orders WHERE no_w_id = w AND no_d_id = d
      ORDER BY no_w_id, no_d_id, no_o_id LIMIT 1);
    IF o IS NOT NULL THEN
      DELETE FROM new_orders WHERE no_w_id = w AND no_d_id = d AND no_o_id = o;
      UPDATE orders SET o_carrier_id = carrier WHERE o_w_id = w AND o_d_id = d AND o_id = o;
      SELECT o_c_id INTO buyer FROM orders WHERE o_w_id = w AND o_d_id = d AND o_id = o;
      UPDATE order_line SET ol_delivery_d = delivered WHERE ol_w_id = w AND ol_d_id = d AND ol_o_id = o;
      SELECT SUM(ol_amount) INTO due FROM order_line WHERE ol_w_id = w AND ol_d_id = d AND ol_o_id = o;
      UPDATE customer SET c_balance = c_balance + due, c_delivery_cnt = c_delivery_cnt + 1
        WHERE c_w_id = w AND c_d_id = d AND c_id = buyer;
      SET done = done + 1;
    END IF;
    SET d = d + 1;
  END WHILE;
  SET order_count = done;
END;

-- Counts the items of a district's last 20 orders whose stock is below a threshold.
CREATE PROCEDURE stock_level(IN w INT, IN d INT, IN threshold INT, OUT low_count INT)
READS SQL DATA
BEGIN ATOMIC
  DECLARE next_order INT;

  SELECT d_next_o_id INTO next_order FROM district WHERE d_w_id = w AND d_id = d;
  SELECT COUNT(DISTINCT s_i_id) INTO low_count
    FROM order_line JOIN stock ON s_w_id = ol_w_id AND s_i_id = ol_i_id
    WHERE ol_w_id = w AND ol_d_id = d AND ol_o_id >= next_order - 20 AND ol_o_id < next_order
      AND s_quantity < threshold;
END;
