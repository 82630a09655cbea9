-- Each procedure is called with the id and the text of every row of the inputs.
CREATE TABLE tally (id INT PRIMARY KEY, calls INT, note VARCHAR);
INSERT INTO tally SELECT X, 0, '' FROM SYSTEM_RANGE(0, 5);
CREATE SEQUENCE ticket;

CREATE PROCEDURE portable(IN who INT, IN txt VARCHAR) BEGIN ATOMIC
  UPDATE tally SET calls = calls * 3 % 1000 + who WHERE id = 0;
  INSERT INTO results VALUES ('clock', NEXT VALUE FOR ticket, CAST(CURRENT_TIMESTAMP AS TIMESTAMP) || CURRENT_DATE);
END;

-- Only its second piece depends on the JVM.
CREATE PROCEDURE in_pieces(IN who INT, IN txt VARCHAR) BEGIN ATOMIC
  UPDATE tally SET calls = calls + 1 WHERE id = 0;
  UPDATE tally SET note = UPPER(LEFT(txt, 9) || note) WHERE id = who;
  INSERT INTO results VALUES ('pieces', who, NEXT VALUE FOR ticket);
END;

-- Only what is worked out from its arguments does.
CREATE PROCEDURE in_bind_steps(IN who INT, IN txt VARCHAR) BEGIN ATOMIC
  DECLARE target INT DEFAULT 1 + MOD(ASCII(UPPER(RIGHT(txt, 1))), 5);
  IF REGEXP_LIKE(LEFT(txt, 9), '\p{So}|f\b') THEN
    UPDATE tally SET calls = calls + 100 WHERE id = who;
  END IF;
  UPDATE tally SET calls = calls + 7 WHERE id = target;
END;

CREATE PROCEDURE overflowing(IN who INT, IN txt VARCHAR) BEGIN ATOMIC
  DECLARE verdict VARCHAR DEFAULT 'overflowed';
  DECLARE CONTINUE HANDLER FOR SQLEXCEPTION SET who = -who;
  SET verdict = REGEXP_LIKE(txt, '^(\w|\s)*$');
  INSERT INTO results VALUES ('stack', who, verdict);
END;

CREATE PROCEDURE message(IN who INT, IN txt VARCHAR) BEGIN ATOMIC
  DECLARE words VARCHAR;
  DECLARE EXIT HANDLER FOR SQLEXCEPTION BEGIN
    GET DIAGNOSTICS CONDITION 1 words = MESSAGE_TEXT;
    INSERT INTO results VALUES ('message', who, words);
  END;
  SET words = (SELECT d / (n - n) FROM inputs WHERE id = who);
END;

CREATE FUNCTION shout(txt VARCHAR) RETURNS VARCHAR RETURN UPPER(txt);
CREATE VIEW dutch AS SELECT id, FORMATDATETIME(t, 'd MMM yyyy', 'nl') AS shown FROM inputs;
CREATE PROCEDURE through_a_function(IN who INT, IN txt VARCHAR)
  INSERT INTO results VALUES ('function', who, shout(LEFT(txt, 9)));
CREATE PROCEDURE through_a_view(IN who INT, IN txt VARCHAR)
  INSERT INTO results SELECT 'view', id, shown FROM dutch WHERE id = who;
CREATE PROCEDURE from_the_system(IN who INT, IN txt VARCHAR)
  INSERT INTO results SELECT 'system', who, COUNT(*) FROM INFORMATION_SCHEMA.TABLES;

CREATE TABLE checked (s VARCHAR CHECK (s NOT REGEXP '\p{So}'));
CREATE PROCEDURE through_a_check(IN who INT, IN txt VARCHAR) BEGIN ATOMIC
  DECLARE CONTINUE HANDLER FOR SQLSTATE '23513' INSERT INTO results VALUES ('check', who, 'refused');
  INSERT INTO checked VALUES (LEFT(txt, 9));
END;

CREATE TABLE defaulted (id INT, s VARCHAR DEFAULT UPPER(U&'\2c5f'),
  z TIMESTAMP WITH TIME ZONE DEFAULT TIMESTAMP WITH TIME ZONE '2024-07-01 10:00:00 Test/Atlantis');
CREATE PROCEDURE through_a_default(IN who INT, IN txt VARCHAR) INSERT INTO defaulted (id) VALUES (who);
CREATE VIEW sunken AS SELECT id, z AT TIME ZONE 'Test/Atlantis' AS there FROM inputs
  WHERE z > TIMESTAMP WITH TIME ZONE '2000-01-01 00:00:00 Test/Atlantis' AND s REGEXP '\p{IsVithkuqi}';

CREATE TABLE folded (i VARCHAR_IGNORECASE PRIMARY KEY);
CREATE PROCEDURE into_a_key(IN who INT, IN txt VARCHAR) INSERT INTO folded SELECT i FROM inputs WHERE id = who;
CREATE TABLE labelled (e ENUM(U&'\2c2f', U&'\2c5f'));
CREATE PROCEDURE into_a_label(IN who INT, IN txt VARCHAR) INSERT INTO labelled SELECT i FROM inputs WHERE id = who;

CREATE TABLE moments (id INT PRIMARY KEY, z TIMESTAMP WITH TIME ZONE);
CREATE PROCEDURE into_a_column(IN who INT, IN txt VARCHAR) INSERT INTO moments SELECT id, t FROM inputs WHERE id = who;

-- Names with an old letter whose capital is recent, and with a recent letter.
CREATE TABLE ɤ (ƛ INT, ⱟ INT);
CREATE SEQUENCE ɤⱟ;
CREATE VIEW ⱟ AS SELECT ƛ, ⱟ FROM ɤ;
CREATE PROCEDURE named(IN ɤɤ INT, IN txt VARCHAR) INSERT INTO ɤ (ƛ, ⱟ) VALUES (ɤɤ, NEXTVAL('ɤⱟ'));
INSERT INTO ɤ VALUES (0, 0);
