package io.dgcc.storage.schema;

import io.dgcc.storage.type.DataType;
import org.jspecify.annotations.Nullable;

/**
 * A column of a table.
 *
 * @param onUpdateSql the value that the column takes when an update of its row does not set it
 */
public record Column(
    String name,
    DataType type,
    boolean nullable,
    @Nullable String defaultSql,
    @Nullable String onUpdateSql,
    @Nullable Identity identity,
    @Nullable String comment) {

  public static Column of(String name, DataType type, boolean nullable) {
    return new Column(name, type, nullable, null, null, null, null);
  }

  /**
   * How an identity column gets its values.
   *
   * @param followsInserts whether a value given by hand moves the counter past it
   */
  public record Identity(Sequence counter, boolean always, boolean followsInserts) {}
}
