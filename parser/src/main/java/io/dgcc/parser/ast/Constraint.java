package io.dgcc.parser.ast;

import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** A constraint of a table, written after a column or on its own. */
public sealed interface Constraint {
  SqlParserPos pos();

  @Nullable SqlIdentifier name();

  @Nullable String comment();

  /** Which keys with a NULL in them may be repeated. */
  enum Nulls {
    DISTINCT,
    ALL_DISTINCT,
    NOT_DISTINCT
  }

  /**
   * An index that belongs to no constraint. MySQL lists those among the constraints.
   *
   * @param unique absent unless the index is unique
   * @param included the columns after {@code INCLUDE}
   */
  record Index(
      SqlParserPos pos,
      @Nullable SqlIdentifier name,
      @Nullable String comment,
      List<KeyColumn> columns,
      @Nullable Nulls unique,
      List<KeyColumn> included)
      implements Constraint {}

  /** A column of a key or an index. {@code nullsFirst} is absent unless {@code NULLS} is said. */
  record KeyColumn(SqlIdentifier name, boolean descending, @Nullable Boolean nullsFirst) {}

  /** {@code PRIMARY KEY}, or the one that {@code IDENTITY} implies. */
  record PrimaryKey(
      SqlParserPos pos,
      @Nullable SqlIdentifier name,
      @Nullable String comment,
      List<KeyColumn> columns,
      boolean implied)
      implements Constraint {}

  /** {@code UNIQUE}. */
  record Unique(
      SqlParserPos pos,
      @Nullable SqlIdentifier name,
      @Nullable String comment,
      List<KeyColumn> columns,
      Nulls nulls)
      implements Constraint {}

  /** {@code CHECK}, perhaps with {@code NOCHECK} after it. */
  record Check(
      SqlParserPos pos,
      @Nullable SqlIdentifier name,
      @Nullable String comment,
      Source condition,
      boolean unchecked)
      implements Constraint {}

  /**
   * {@code FOREIGN KEY} or {@code REFERENCES}. No parent means the table itself, and no parent
   * columns its primary key.
   */
  record ForeignKey(
      SqlParserPos pos,
      @Nullable SqlIdentifier name,
      @Nullable String comment,
      List<SqlIdentifier> columns,
      @Nullable SqlIdentifier parent,
      List<SqlIdentifier> parentColumns,
      Action onDelete,
      Action onUpdate,
      boolean unchecked)
      implements Constraint {}

  /** What a change of the parent row does to its children. */
  enum Action {
    NO_ACTION,
    RESTRICT,
    CASCADE,
    SET_NULL,
    SET_DEFAULT
  }
}
