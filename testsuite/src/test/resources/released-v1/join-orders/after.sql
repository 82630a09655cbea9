CALL meet();
CREATE TABLE again AS SELECT ROW_NUMBER() OVER () n, s.id FROM sale s JOIN client c ON c.id = s.client JOIN region r ON r.id = c.region;
