CALL probe(4, 'ef', 1);
