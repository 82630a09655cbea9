package io.dgcc.planner.ddl;

import static java.util.Objects.requireNonNull;

import io.dgcc.parser.ast.ColumnDefinition;
import io.dgcc.parser.ast.SequenceOptions;
import io.dgcc.parser.ast.Source;
import io.dgcc.planner.text.SqlText;
import io.dgcc.planner.write.Names;
import io.dgcc.planner.write.TableExpressions;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.DomainSpec;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.Sequence;
import io.dgcc.storage.type.DataType;
import org.jspecify.annotations.Nullable;

/** Makes columns of their definitions. */
final class ColumnDefinitions {
  private ColumnDefinitions() {}

  /** A column, which takes {@code inferred} as its type if the definition has none. */
  static Column column(
      CatalogDraft catalog,
      TableDraft table,
      ColumnDefinition definition,
      @Nullable DataType inferred) {
    try {
      String name = CatalogDraft.newName(definition.name());

      if (definition.collation() != null && !catalog.isMySql()) {
        throw DbException.unsupported("COLLATE, which only MODE=MySQL ignores,");
      }
      DeclaredType declared =
          definition.type() == null ? null : DeclaredType.of(catalog, definition.type());
      DataType type = declared == null ? inferred : declared.type();
      if (type == null) {
        throw SqlState.UNKNOWN_TYPE.error("Column " + name + " needs a type");
      }
      Column column =
          Column.of(name, storable(type), !Boolean.FALSE.equals(definition.nullable()))
              .withDomain(declared == null ? null : declared.domain())
              .withVisible(definition.visible())
              .withDefaultOnNull(
                  definition.defaultOnNull()
                      || (definition.identity() != null
                          && catalog.catalog().dialect().mode().hasLooseIdentities()))
              .withComment(definition.comment());
      if (column.comment() == null && column.domain() != null && !name.equals(DomainSpec.VALUE)) {
        column = column.withComment(column.domain().value().comment());
      }
      Source computed = definition.computed();
      if (computed != null) {
        if (definition.onUpdate() != null) {
          throw SqlState.SYNTAX_ERROR.error(
              "Computed column " + name + " cannot have an ON UPDATE");
        }
        return column.withComputed(CheckText.unqualified(computed.text(), table.name));
      }
      column = column.withOnUpdate(text(catalog, table, column, definition.onUpdate()));
      ColumnDefinition.Identity identity = definition.identity();
      if (identity == null) {
        return column.withDefault(text(catalog, table, column, definition.defaultValue()));
      } else if (Boolean.TRUE.equals(definition.nullable())) {
        throw mustNotBeNullable(name, "an identity column");
      } else if (definition.defaultValue() != null) {
        throw SqlState.SYNTAX_ERROR.error("Identity column " + name + " cannot have a DEFAULT too");
      }
      Sequence counter = counter(column, identity.options(), null);
      return column
          .withNullable(false)
          .withIdentity(new Column.Identity(counter, identity.always(), identity.followsInserts()));
    } catch (DbException failure) {
      throw Names.at(definition.name(), failure);
    }
  }

  /** The column with an identity that has these options, and otherwise those that it had. */
  static Column withIdentity(Column column, boolean always, SequenceOptions options) {
    Column.Identity old = column.identity();
    Sequence counter = counter(column, options, old == null ? null : old.counter());
    return column
        .withNullable(false)
        .withDefault(null)
        .withComputed(null)
        .withIdentity(new Column.Identity(counter, always, old != null && old.followsInserts()));
  }

  private static Sequence counter(Column column, SequenceOptions options, @Nullable Sequence old) {
    return Counters.define("of column " + column.name(), column.type(), options, old);
  }

  /** The text of a DEFAULT or an ON UPDATE, once it is known to compile. */
  static @Nullable String text(
      CatalogDraft catalog, TableDraft table, Column column, @Nullable Source value) {
    if (value == null) {
      return null;
    }
    // A local temporary table has no schema that could hold what its defaults name.
    String sql =
        QualifiedName.isTemporary(table.name.schema())
            ? requireNonNull(
                DomainText.qualified(value.text(), catalog.context.schema(), catalog.catalog()))
            : value.text();
    new TableExpressions(catalog.scope(), new TableDraft(table.name).toSpec())
        .valueOf(column, sql.equals(value.text()) ? value.node() : SqlText.expression(sql));
    return sql;
  }

  /** The type that a column gets for values of this type. */
  static DataType storable(DataType type) {
    return switch (type.kind()) {
      case NULL -> DataType.VARCHAR;
      case ARRAY -> DataType.arrayOf(storable(type.elementType()), type.precision());
      case INTERVAL -> type;
      default -> type.precision() == 0 ? DataType.of(type.kind(), 1, 0) : type;
    };
  }

  static DbException mustNotBeNullable(String column, String role) {
    return SqlState.COLUMN_MUST_NOT_BE_NULLABLE.error(
        "Column " + column + " must be NOT NULL to be " + role);
  }
}
