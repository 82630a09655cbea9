-- next-page
SELECT ol_d_id, ol_o_id, ol_number, ol_i_id, ol_amount FROM order_line
WHERE (ol_w_id, ol_d_id, ol_o_id, ol_number) > (1, :district, :order, 3)
ORDER BY ol_w_id, ol_d_id, ol_o_id, ol_number LIMIT 20;

-- either-index
SELECT i_id, i_name, i_price FROM item WHERE i_id = :item OR i_im_id = :image ORDER BY i_id;

-- filter-last
SELECT c_d_id, c_id, COUNT(*), SUM(ol_amount) FROM order_line
JOIN orders ON o_w_id = ol_w_id AND o_d_id = ol_d_id AND o_id = ol_o_id
JOIN customer ON c_w_id = o_w_id AND c_d_id = o_d_id AND c_id = o_c_id
WHERE c_last = :surname GROUP BY c_d_id, c_id ORDER BY c_d_id, c_id;

-- text-contains
SELECT COUNT(*) FROM customer WHERE c_data LIKE :contains;

-- best-sellers
SELECT ol_i_id, SUM(ol_quantity) AS sold FROM order_line GROUP BY ol_i_id ORDER BY sold DESC, ol_i_id LIMIT 20;

-- filtered-count
SELECT COUNT(*) FROM order_line WHERE ol_quantity > :quantity AND ol_amount < 5000;

-- order-header
SELECT o_entry_d, o_carrier_id, c_first, c_last, d_name FROM orders
JOIN customer ON c_w_id = o_w_id AND c_d_id = o_d_id AND c_id = o_c_id
JOIN district ON d_w_id = o_w_id AND d_id = o_d_id
WHERE o_w_id = 1 AND o_d_id = :district AND o_id = :order;

-- order-lines
SELECT ol_number, i_name, ol_quantity, ol_quantity * i_price, s_quantity FROM order_line
JOIN item ON i_id = ol_i_id
JOIN stock ON s_w_id = ol_supply_w_id AND s_i_id = ol_i_id
WHERE ol_w_id = 1 AND ol_d_id = :district AND ol_o_id = :order ORDER BY ol_number;

-- latest-orders
SELECT o_id, o_entry_d, c_last,
  (SELECT SUM(ol_amount) FROM order_line WHERE ol_w_id = o_w_id AND ol_d_id = o_d_id AND ol_o_id = o_id)
FROM orders JOIN customer ON c_w_id = o_w_id AND c_d_id = o_d_id AND c_id = o_c_id
WHERE o_w_id = 1 AND o_d_id = :district ORDER BY o_w_id DESC, o_d_id DESC, o_id DESC LIMIT 10;

-- offset-page
SELECT c_id, c_last, c_first, c_balance FROM customer WHERE c_w_id = 1 AND c_d_id = :district
ORDER BY c_last, c_first LIMIT 25 OFFSET 500;

-- sorted-page
SELECT i_id, i_name, i_price FROM item WHERE i_price >= :quantity ORDER BY i_price DESC, i_id LIMIT 25;

-- basket
SELECT i_id, i_name, i_price, s_quantity FROM item JOIN stock ON s_w_id = 1 AND s_i_id = i_id
WHERE i_id IN (:item, :image, :order, :customer, 17, 42) ORDER BY i_id;

-- name-prefix
SELECT c_id, c_first, c_last FROM customer WHERE c_w_id = 1 AND c_d_id = :district AND c_last LIKE :prefix
ORDER BY c_last, c_first LIMIT 20;

-- search-box
SELECT i_id, i_name FROM item WHERE LOWER(i_name) LIKE :contains OR LOWER(i_data) LIKE :contains
ORDER BY i_name, i_id LIMIT 50;

-- exists
SELECT o_id, o_c_id FROM orders WHERE o_w_id = 1 AND o_d_id = :district AND EXISTS (
  SELECT 1 FROM order_line WHERE ol_w_id = o_w_id AND ol_d_id = o_d_id AND ol_o_id = o_id AND ol_amount > 9950)
ORDER BY o_id;

-- not-exists
SELECT COUNT(*) FROM customer WHERE c_credit = 'BC' AND NOT EXISTS (
  SELECT 1 FROM orders WHERE o_w_id = c_w_id AND o_d_id = c_d_id AND o_c_id = c_id AND o_entry_d >= :day);

-- in-subquery
SELECT i_id, i_name FROM item WHERE i_id IN (
  SELECT ol_i_id FROM order_line WHERE ol_w_id = 1 AND ol_d_id = :district AND ol_o_id BETWEEN :order AND :later_order)
ORDER BY i_id;

-- never-sold
SELECT COUNT(*), MAX(i_price) FROM item WHERE i_id NOT IN (SELECT ol_i_id FROM order_line);

-- low-stock
SELECT COUNT(DISTINCT s_i_id) FROM order_line JOIN stock ON s_w_id = ol_w_id AND s_i_id = ol_i_id
WHERE ol_w_id = 1 AND ol_d_id = :district AND ol_o_id BETWEEN :order AND :later_order AND s_quantity < 20;

-- outer-join
SELECT o_d_id, COUNT(*), COUNT(no_o_id) FROM orders
LEFT JOIN new_orders ON no_w_id = o_w_id AND no_d_id = o_d_id AND no_o_id = o_id
GROUP BY o_d_id ORDER BY o_d_id;

-- distinct
SELECT DISTINCT c_state FROM customer WHERE c_credit = 'BC' ORDER BY c_state;

-- top-per-group
SELECT c_d_id, c_id, c_balance FROM (
  SELECT c_d_id, c_id, c_balance, ROW_NUMBER() OVER (PARTITION BY c_d_id ORDER BY c_balance DESC, c_id) AS place
  FROM customer) AS ranked
WHERE place <= 3 ORDER BY c_d_id, place;

-- running-total
SELECT ol_o_id, SUM(ol_amount), SUM(SUM(ol_amount)) OVER (ORDER BY ol_o_id) FROM order_line
WHERE ol_w_id = 1 AND ol_d_id = :district AND ol_o_id BETWEEN :order AND :later_order
GROUP BY ol_o_id ORDER BY ol_o_id;

-- week-by-day
SELECT o_entry_d, COUNT(DISTINCT o_c_id), SUM(ol_amount) FROM orders
JOIN order_line ON ol_w_id = o_w_id AND ol_d_id = o_d_id AND ol_o_id = o_id
WHERE o_entry_d >= :day AND o_entry_d < :week_later GROUP BY o_entry_d ORDER BY o_entry_d;

-- takings
SELECT ol_d_id, SUM(ol_amount), SUM(ol_amount * ol_quantity), MAX(ol_amount),
  SUM(CASE WHEN ol_delivery_d IS NULL THEN ol_amount ELSE 0 END)
FROM order_line GROUP BY ol_d_id ORDER BY ol_d_id;

-- big-spenders
SELECT c_d_id, c_id, c_last, SUM(ol_amount) AS spent FROM customer
JOIN orders ON o_w_id = c_w_id AND o_d_id = c_d_id AND o_c_id = c_id
JOIN order_line ON ol_w_id = o_w_id AND ol_d_id = o_d_id AND ol_o_id = o_id
GROUP BY c_d_id, c_id, c_last HAVING SUM(ol_amount) > 80000 ORDER BY spent DESC, c_d_id, c_id LIMIT 20;

-- stock-value
SELECT s_quantity, COUNT(*), SUM(s_quantity * i_price) FROM stock JOIN item ON i_id = s_i_id
WHERE i_data LIKE '%ORIGINAL%' GROUP BY s_quantity ORDER BY s_quantity;

-- activity
SELECT 'order' AS kind, o_entry_d AS happened, o_ol_cnt AS amount FROM orders
WHERE o_w_id = 1 AND o_d_id = :district AND o_c_id = :customer
UNION ALL
SELECT 'money', h_date, h_amount FROM history WHERE h_c_w_id = 1 AND h_c_d_id = :district AND h_c_id = :customer
ORDER BY happened DESC, kind;
