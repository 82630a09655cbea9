CREATE TABLE note (id BIGINT AUTO_INCREMENT PRIMARY KEY, text VARCHAR(50));
-- The body's semicolons need no other separator.
CREATE PROCEDURE count_notes(OUT total INT) READS SQL DATA
BEGIN ATOMIC
  SELECT COUNT(*) INTO total FROM note;
END;
INSERT INTO note (text) VALUES ('from the script');
