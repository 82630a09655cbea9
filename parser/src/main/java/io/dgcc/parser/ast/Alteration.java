package io.dgcc.parser.ast;

import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.jspecify.annotations.Nullable;

/** What {@code ALTER TABLE} does. */
public sealed interface Alteration {
  /** Actions with commas between them, which are done in order. */
  record Several(List<Alteration> alterations) implements Alteration {}

  /** {@code DROP INDEX}, of an index or of a unique constraint. */
  record DropIndex(boolean ifExists, SqlIdentifier name) implements Alteration {}

  /** {@code AUTO_INCREMENT = n}. */
  record RestartIdentity(long value) implements Alteration {}

  /** {@code ADD}, of columns, constraints or both; {@code using} fills one new column. */
  record Add(
      boolean ifNotExists,
      List<ColumnDefinition> columns,
      List<Constraint> constraints,
      @Nullable Source using,
      @Nullable Placement placement)
      implements Alteration {}

  /** {@code BEFORE c} or {@code AFTER c}; {@code FIRST} has no column. */
  record Placement(boolean after, @Nullable SqlIdentifier column) {}

  /** {@code DROP COLUMN}. */
  record DropColumns(boolean ifExists, List<SqlIdentifier> columns, Ddl.Behavior behavior)
      implements Alteration {}

  /** {@code DROP CONSTRAINT} or {@code DROP FOREIGN KEY}. */
  record DropConstraint(boolean ifExists, SqlIdentifier name, Ddl.Behavior behavior)
      implements Alteration {}

  /** {@code DROP PRIMARY KEY}. */
  record DropPrimaryKey() implements Alteration {}

  /** {@code RENAME CONSTRAINT}. */
  record RenameConstraint(SqlIdentifier name, SqlIdentifier newName) implements Alteration {}

  /** {@code RENAME TO}. */
  record RenameTable(SqlIdentifier newName) implements Alteration {}

  /** {@code SET REFERENTIAL_INTEGRITY}; {@code check} asks to check the rows that are there. */
  record ReferentialIntegrity(boolean enabled, boolean check) implements Alteration {}

  /** {@code ALTER COLUMN}, {@code MODIFY} or {@code RENAME COLUMN}. */
  record AlterColumn(boolean ifExists, SqlIdentifier column, ColumnChange change)
      implements Alteration {}

  /** What happens to one column. */
  sealed interface ColumnChange {}

  /** {@code RENAME TO}. */
  record Rename(SqlIdentifier newName) implements ColumnChange {}

  /** {@code SET DATA TYPE}, which keeps all else about the column. */
  record SetType(TypeName type, @Nullable Source using) implements ColumnChange {}

  /**
   * A whole new definition, as in {@code ALTER COLUMN c BIGINT NOT NULL}, or after {@code MODIFY}.
   */
  record Redefine(
      ColumnDefinition definition,
      List<Constraint> constraints,
      @Nullable Source using,
      boolean modify)
      implements ColumnChange {}

  /** {@code SET DEFAULT}, or {@code DROP DEFAULT} if there is no value. */
  record SetDefault(@Nullable Source value) implements ColumnChange {}

  /** {@code SET ON UPDATE}, or {@code DROP ON UPDATE} if there is no value. */
  record SetOnUpdate(@Nullable Source value) implements ColumnChange {}

  /** {@code SET NOT NULL}, {@code DROP NOT NULL} or {@code SET NULL}. */
  record SetNullable(boolean nullable) implements ColumnChange {}

  /** {@code SET GENERATED}, {@code RESTART}, {@code SET INCREMENT BY} and their kin. */
  record AlterIdentity(@Nullable Boolean always, SequenceOptions options) implements ColumnChange {}

  /** {@code SET DEFAULT ON NULL} or {@code DROP DEFAULT ON NULL}. */
  record SetDefaultOnNull(boolean on) implements ColumnChange {}

  /** {@code SET VISIBLE} or {@code SET INVISIBLE}. */
  record SetVisible(boolean visible) implements ColumnChange {}

  /** {@code DROP EXPRESSION}, which leaves a computed column its values. */
  record DropExpression() implements ColumnChange {}

  /** {@code SELECTIVITY}, a hint that samples of the data make needless. */
  record Selectivity() implements ColumnChange {}

  /** {@code DROP IDENTITY}. */
  record DropIdentity() implements ColumnChange {}
}
