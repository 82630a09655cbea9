INSERT INTO grid (id, cells) VALUES (3, ARRAY[ARRAY[1, 2, 3, 4]]);
