CREATE SEQUENCE account_no;
CREATE TABLE account (id INT DEFAULT NEXT VALUE FOR account_no PRIMARY KEY, owner VARCHAR(20), balance INT);
CREATE TABLE card (account INT REFERENCES account);
INSERT INTO account (owner, balance) VALUES ('it''s; fine', 0), ('poor', 0);
