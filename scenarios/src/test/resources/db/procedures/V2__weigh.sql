--liquibase formatted sql
--changeset clinic:weigh
CREATE PROCEDURE weigh(IN pet BIGINT, IN found DECIMAL(5, 2)) MODIFIES SQL DATA
BEGIN ATOMIC
  DECLARE known INT;
  SELECT COUNT(*) INTO known FROM visit WHERE id = pet;
  IF known = 0 THEN
    SIGNAL SQLSTATE '45000' SET MESSAGE_TEXT = 'No visit; no weight';
  END IF;
  UPDATE visit SET kilos = CASE WHEN found > 0 THEN found ELSE kilos END WHERE id = pet;
END;
CALL weigh(1, 7);
