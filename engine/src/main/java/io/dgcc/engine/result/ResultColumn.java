package io.dgcc.engine.result;

import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.type.DataType;
import org.jspecify.annotations.Nullable;

/**
 * A column of a result.
 *
 * @param name the name of the table's column, if the value comes straight from one; else the label
 */
public record ResultColumn(
    String label,
    String name,
    @Nullable QualifiedName table,
    DataType type,
    boolean nullable,
    boolean identity) {

  /** A column that is computed. */
  public static ResultColumn of(String label, DataType type) {
    return new ResultColumn(label, label, null, type, true, false);
  }

  public ResultColumn orNull() {
    return new ResultColumn(label, name, table, type, true, identity);
  }

  public static ResultColumn of(QualifiedName table, Column column) {
    return new ResultColumn(
        column.name(),
        column.name(),
        table,
        column.type(),
        column.nullable(),
        column.identity() != null);
  }
}
