DROP ALL OBJECTS;
CREATE TABLE product (id INT PRIMARY KEY, price DECIMAL(8, 2) NOT NULL, stock INT NOT NULL);
CREATE TABLE customer (id INT PRIMARY KEY, balance DECIMAL(14, 2) NOT NULL);
CREATE TABLE purchase (id BIGINT PRIMARY KEY, customer INT NOT NULL, total DECIMAL(12, 2) NOT NULL);
CREATE TABLE purchase_line (purchase BIGINT, product INT, quantity INT NOT NULL, PRIMARY KEY (purchase, product));
