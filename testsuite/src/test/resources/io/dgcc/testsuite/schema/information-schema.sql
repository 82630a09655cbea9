CREATE SCHEMA "o'dd ""s"
CREATE TABLE p (
    id INT GENERATED ALWAYS AS IDENTITY (START WITH 3 INCREMENT BY 2) CONSTRAINT p_key PRIMARY KEY,
    d DECIMAL(5,2) DEFAULT 1 NOT NULL, n NUMERIC(7), s VARCHAR(5) COMMENT 'a ''text''', i VARCHAR_IGNORECASE(5), ch CHAR(2),
    t TIMESTAMP(3), tz TIMESTAMP WITH TIME ZONE, da DATE, ti TIME, e ENUM('a', 'it''s'), f DOUBLE, r REAL, b BOOLEAN,
    c CLOB, bl BLOB, bi BINARY(3), vb VARBINARY, u UUID, ar INT ARRAY[4], df DECFLOAT(9), sm SMALLINT ON UPDATE 2,
    CONSTRAINT p_pair UNIQUE (s, d), CONSTRAINT p_check CHECK (d > n))
CREATE TABLE "o'dd ""s"."k;--" (
    "x""y" DECIMAL(5,2), s VARCHAR(5), id BIGINT,
    CONSTRAINT "k ""pair" FOREIGN KEY ("x""y", s) REFERENCES public.p (d, s) ON DELETE SET NULL ON UPDATE RESTRICT,
    CONSTRAINT k_id FOREIGN KEY (id) REFERENCES public.p ON DELETE CASCADE)
CREATE UNIQUE INDEX p_t ON p (t DESC, da)
CREATE VIEW v AS SELECT id, s FROM p
INSERT INTO p (s, e, ar) VALUES ('€', 'it''s', ARRAY[1])
COMMENT ON TABLE p IS 'parents'
COMMENT ON VIEW v IS 'seen'
COMMENT ON COLUMN "o'dd ""s"."k;--"."x""y" IS 'x''; DROP TABLE p; --'
COMMENT ON INDEX p_t IS 'by time'
COMMENT ON CONSTRAINT p_check IS 'ordered'
COMMENT ON COLUMN p.d IS 'soon gone'
COMMENT ON COLUMN p.d IS NULL
COMMENT ON COLUMN p.nope IS 'a'
COMMENT ON INDEX nope IS 'a'
COMMENT ON CONSTRAINT nope IS 'a'
COMMENT ON TABLE nope IS 'a'

SELECT schema_name FROM information_schema.schemata
SELECT table_schema, table_name, table_type, is_insertable_into, remarks
  FROM information_schema.tables WHERE table_schema <> 'INFORMATION_SCHEMA'
SELECT table_name, column_name, ordinal_position, column_default, is_nullable, data_type, character_maximum_length,
    numeric_precision, numeric_precision_radix, numeric_scale, datetime_precision, maximum_cardinality, dtd_identifier,
    is_identity, identity_generation, identity_start, identity_increment, identity_maximum, identity_minimum,
    identity_cycle, is_generated, declared_data_type, declared_numeric_precision, declared_numeric_scale,
    column_on_update, is_visible, default_on_null, remarks
  FROM information_schema.columns WHERE table_schema <> 'INFORMATION_SCHEMA'
SELECT table_name, check_option, is_updatable, status, remarks FROM information_schema.views WHERE table_schema = 'PUBLIC'
SELECT table_name, index_type_name, nulls_distinct, is_generated, remarks FROM information_schema.indexes
SELECT column_name, ordinal_position, ordering_specification, null_ordering, is_unique
  FROM information_schema.index_columns WHERE index_name = 'P_T'
SELECT constraint_schema, constraint_name, constraint_type, table_name, is_deferrable, enforced, nulls_distinct, remarks
  FROM information_schema.table_constraints
SELECT constraint_name, table_schema, table_name, column_name, ordinal_position, position_in_unique_constraint
  FROM information_schema.key_column_usage
SELECT constraint_name, unique_constraint_schema, unique_constraint_name, match_option, update_rule, delete_rule
  FROM information_schema.referential_constraints
SELECT constraint_name, table_name, column_name FROM information_schema.constraint_column_usage
SELECT object_name, collection_type_identifier, data_type, dtd_identifier FROM information_schema.element_types
SELECT object_name, enum_identifier, value_name, value_ordinal FROM information_schema.enum_values
SELECT constraint_name, check_clause FROM information_schema.check_constraints
  => P_CHECK|d > n

-- The tables themselves have H2's columns, in H2's order.
SELECT table_name, column_name, ordinal_position, data_type FROM information_schema.columns
  WHERE table_schema = 'INFORMATION_SCHEMA' AND table_name IN (
    'CHECK_CONSTRAINTS', 'COLUMNS', 'CONSTANTS', 'CONSTRAINT_COLUMN_USAGE', 'DOMAINS', 'DOMAIN_CONSTRAINTS',
    'ELEMENT_TYPES', 'ENUM_VALUES', 'FIELDS', 'INDEXES', 'INDEX_COLUMNS', 'INFORMATION_SCHEMA_CATALOG_NAME',
    'KEY_COLUMN_USAGE', 'PARAMETERS', 'REFERENTIAL_CONSTRAINTS', 'ROUTINES', 'SCHEMATA', 'SEQUENCES', 'SETTINGS',
    'SYNONYMS', 'TABLES', 'TABLE_CONSTRAINTS', 'TRIGGERS', 'VIEWS')
