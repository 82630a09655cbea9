package io.dgcc.storage.schema;

import io.dgcc.storage.type.DataType;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A column of a table.
 *
 * @param defaultOnNull whether the default, or the identity's next value, also replaces a NULL
 * @param onUpdateSql the value that the column takes when an update of its row does not set it
 */
public record Column(
    String name,
    DataType type,
    boolean nullable,
    @Nullable String defaultSql,
    boolean defaultOnNull,
    @Nullable String onUpdateSql,
    @Nullable Identity identity,
    @Nullable String comment) {

  public static Column of(String name, DataType type, boolean nullable) {
    return new Column(name, type, nullable, null, false, null, null, null);
  }

  public Column withName(String changed) {
    return new Column(
        changed, type, nullable, defaultSql, defaultOnNull, onUpdateSql, identity, comment);
  }

  public Column withType(DataType changed) {
    return new Column(
        name, changed, nullable, defaultSql, defaultOnNull, onUpdateSql, identity, comment);
  }

  public Column withNullable(boolean changed) {
    return new Column(
        name, type, changed, defaultSql, defaultOnNull, onUpdateSql, identity, comment);
  }

  public Column withDefault(@Nullable String changed) {
    return new Column(name, type, nullable, changed, defaultOnNull, onUpdateSql, identity, comment);
  }

  public Column withOnUpdate(@Nullable String changed) {
    return new Column(name, type, nullable, defaultSql, defaultOnNull, changed, identity, comment);
  }

  public Column withIdentity(@Nullable Identity changed) {
    return new Column(
        name, type, nullable, defaultSql, defaultOnNull, onUpdateSql, changed, comment);
  }

  public Column withComment(@Nullable String changed) {
    return new Column(
        name, type, nullable, defaultSql, defaultOnNull, onUpdateSql, identity, changed);
  }

  /** The text of its DEFAULT and its ON UPDATE, where it has them. */
  public List<String> expressions() {
    return Stream.concat(Stream.ofNullable(defaultSql), Stream.ofNullable(onUpdateSql)).toList();
  }

  /**
   * How an identity column gets its values.
   *
   * @param followsInserts whether a value given by hand moves the counter past it
   */
  public record Identity(Sequence counter, boolean always, boolean followsInserts) {}
}
