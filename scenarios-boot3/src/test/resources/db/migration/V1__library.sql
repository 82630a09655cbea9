--liquibase formatted sql
--changeset library:1
CREATE SEQUENCE book_seq INCREMENT BY 50;
CREATE TABLE book (id BIGINT PRIMARY KEY, title VARCHAR(255) UNIQUE);
CREATE TABLE novel (id BIGINT PRIMARY KEY REFERENCES book, hero VARCHAR(255));
--changeset library:2 splitStatements:false
CREATE PROCEDURE add_novel(IN name VARCHAR(255)) MODIFIES SQL DATA
BEGIN ATOMIC
  DECLARE made BIGINT;
  SET made = NEXT VALUE FOR book_seq;
  INSERT INTO book VALUES (made, name);
  INSERT INTO novel VALUES (made, name);
END;
