CREATE OR REPLACE VIEW bill AS SELECT name, invoice FROM visit JOIN keeper ON keeper.id = keeper_id;
