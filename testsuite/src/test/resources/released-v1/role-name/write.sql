-- CURRENT_ROLE was a name like any other.
CREATE TABLE staff (id INT PRIMARY KEY, current_role VARCHAR(9) CHECK (current_role <> 'PUBLIC'));
CREATE VIEW cooks AS SELECT id, current_role FROM staff WHERE current_role = 'cook';
CREATE PROCEDURE hire(IN k INT, IN current_role VARCHAR(9)) MODIFIES SQL DATA INSERT INTO staff VALUES (k, current_role);
CALL hire(1, 'cook');
CHECKPOINT;
CALL hire(2, 'waiter');
