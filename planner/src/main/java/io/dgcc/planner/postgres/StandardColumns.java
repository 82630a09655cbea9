package io.dgcc.planner.postgres;

import io.dgcc.planner.postgres.PgObject.Relation;
import io.dgcc.planner.system.InformationSchema;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.Sequence;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.TypeKind;
import org.jspecify.annotations.Nullable;

/** {@code information_schema.columns} with PostgreSQL's names for types, which tools look for. */
final class StandardColumns {
  static final PgTable TABLE =
      new PgTable(
          "columns",
          0,
          """
          table_catalog:name=dgcc table_schema:name table_name:name column_name:name ordinal_position:int4
          column_default is_nullable data_type character_maximum_length:int4 character_octet_length:int4
          numeric_precision:int4 numeric_precision_radix:int4 numeric_scale:int4 datetime_precision:int4
          interval_type interval_precision:int4 character_set_catalog:name character_set_schema:name
          character_set_name:name collation_catalog:name collation_schema:name collation_name:name
          domain_catalog:name domain_schema:name domain_name:name udt_catalog:name=dgcc
          udt_schema:name=pg_catalog udt_name:name maximum_cardinality:int4 dtd_identifier:name
          is_self_referencing=NO is_identity=NO identity_generation identity_start identity_increment
          identity_maximum identity_minimum identity_cycle=NO is_generated=NEVER generation_expression
          is_updatable""",
          in -> RelationTables.columns(in, StandardColumns::row));

  private static final int MOST_BYTES_PER_CHARACTER = 4;

  private StandardColumns() {}

  private static @Nullable Row row(Relation relation, int place) {
    if (relation.kind() == 'i') {
      return null;
    }
    Column column = relation.columns().get(place);
    Row row =
        type(column.type())
            .name("table_schema", relation.name().schema())
            .name("table_name", relation.name().name())
            .name("column_name", column.name())
            .set("ordinal_position", place + 1)
            .set("dtd_identifier", Integer.toString(place + 1))
            .set("is_nullable", column.nullable() || relation.kind() != 'r' ? "YES" : "NO")
            .set("is_updatable", relation.table() != null ? "YES" : "NO")
            .set("is_generated", column.isComputed() ? "ALWAYS" : null)
            .set(
                column.isComputed() ? "generation_expression" : "column_default",
                RelationTables.defaultOf(relation, column));
    if (column.domain() != null) {
      row.name("domain_catalog", InformationSchema.CATALOG_NAME)
          .name("domain_schema", column.domain().name().schema())
          .name("domain_name", column.domain().name().name());
    }
    Column.Identity identity = column.identity();
    if (identity != null) {
      Sequence.Options options = identity.counter().options();
      row.set("is_identity", "YES")
          .set("identity_generation", identity.always() ? "ALWAYS" : "BY DEFAULT")
          .set("identity_start", Long.toString(options.start()))
          .set("identity_increment", Long.toString(options.increment()))
          .set("identity_maximum", Long.toString(options.maximum()))
          .set("identity_minimum", Long.toString(options.minimum()))
          .set("identity_cycle", options.cycle() ? "YES" : "NO");
    }
    return row;
  }

  private static Row type(DataType declared) {
    PgType type = PgType.of(declared);
    if (declared.kind() == TypeKind.ARRAY) {
      return new Row().set("data_type", "ARRAY").set("udt_name", "_" + type.ownName());
    }
    Row row = new Row().set("data_type", type.sqlName()).set("udt_name", type.ownName());
    boolean sized = PgType.modifierOf(declared) >= 0;
    return switch (type) {
      case BPCHAR, VARCHAR ->
          row.set("character_maximum_length", declared.precision())
              .set(
                  "character_octet_length", (long) MOST_BYTES_PER_CHARACTER * declared.precision());
      case INT2, INT4, INT8 ->
          row.set("numeric_precision", type.length() * Byte.SIZE)
              .set("numeric_precision_radix", 2)
              .set("numeric_scale", 0);
      case FLOAT4, FLOAT8 ->
          row.set("numeric_precision", declared.precision()).set("numeric_precision_radix", 2);
      case NUMERIC ->
          row.set("numeric_precision", sized ? declared.precision() : null)
              .set("numeric_precision_radix", 10)
              .set("numeric_scale", sized ? declared.scale() : null);
      case DATE, TIME, TIMETZ, TIMESTAMP, TIMESTAMPTZ, INTERVAL ->
          row.set("datetime_precision", declared.scale());
      default -> row;
    };
  }
}
