package io.dgcc.parser.ast;

import org.apache.calcite.sql.SqlIdentifier;
import org.jspecify.annotations.Nullable;

/**
 * A column. Its inline keys, references and checks are among the statement's constraints.
 *
 * @param type absent only in {@code CREATE TABLE t (a, b) AS query} and for a computed column
 * @param nullable false for {@code NOT NULL}, true for {@code NULL}, absent if neither is said
 * @param computed the expression of {@code GENERATED ALWAYS AS (..)}
 */
public record ColumnDefinition(
    SqlIdentifier name,
    @Nullable TypeName type,
    @Nullable Boolean nullable,
    @Nullable Source defaultValue,
    boolean defaultOnNull,
    @Nullable Source onUpdate,
    @Nullable Source computed,
    @Nullable Identity identity,
    @Nullable String comment,
    boolean visible,
    @Nullable String collation) {

  public ColumnDefinition withIdentity(Identity changed) {
    return new ColumnDefinition(
        name,
        type,
        nullable,
        defaultValue,
        defaultOnNull,
        onUpdate,
        computed,
        changed,
        comment,
        visible,
        collation);
  }

  /**
   * {@code GENERATED .. AS IDENTITY}, {@code AUTO_INCREMENT}, {@code IDENTITY} or {@code SERIAL}.
   *
   * @param followsInserts whether a value given by hand moves the counter past it
   */
  public record Identity(boolean always, boolean followsInserts, SequenceOptions options) {}
}
