package io.dgcc.parser.ast;

import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** A statement that changes the schema. */
public sealed interface Ddl extends Statement {
  /** A change of users, roles or privileges. */
  record ChangeRights(SqlParserPos pos, Dcl change) implements Ddl {}

  /**
   * What a statement names. A {@code ROUTINE}, or in H2's word an {@code ALIAS}, is a procedure or
   * a function.
   */
  enum ObjectKind {
    TABLE,
    VIEW,
    INDEX,
    SEQUENCE,
    SCHEMA,
    PROCEDURE,
    FUNCTION,
    ROUTINE,
    ALIAS,
    COLUMN,
    CONSTRAINT,
    TRIGGER,
    DOMAIN,
    CONSTANT,
    SYNONYM
  }

  /** What to do about the objects that depend on one that is dropped. */
  enum Behavior {
    UNSPECIFIED,
    RESTRICT,
    CASCADE
  }

  /**
   * {@code CREATE TABLE}. The constraints are in the order written, inline ones included.
   *
   * @param withData false for {@code AS query WITH NO DATA}
   */
  record CreateTable(
      SqlParserPos pos,
      boolean ifNotExists,
      SqlIdentifier name,
      List<ColumnDefinition> columns,
      List<Constraint> constraints,
      @Nullable SqlNode query,
      boolean withData,
      @Nullable String comment,
      @Nullable Temporary temporary)
      implements Ddl {}

  /** What is said of a temporary table. */
  record Temporary(boolean local, OnCommit onCommit, boolean transactional) {}

  /** What a commit does to a temporary table. */
  enum OnCommit {
    PRESERVE_ROWS,
    DELETE_ROWS,
    DROP
  }

  /** {@code ALTER TABLE}. */
  record AlterTable(SqlParserPos pos, boolean ifExists, SqlIdentifier table, Alteration alteration)
      implements Ddl {}

  /** {@code CREATE INDEX}. */
  record CreateIndex(
      SqlParserPos pos, boolean ifNotExists, SqlIdentifier table, Constraint.Index index)
      implements Ddl {}

  /** {@code CREATE VIEW}; with {@code force}, what it names need not exist yet. */
  record CreateView(
      SqlParserPos pos,
      boolean orReplace,
      boolean force,
      boolean ifNotExists,
      SqlIdentifier name,
      List<SqlIdentifier> columns,
      Source query,
      @Nullable String comment)
      implements Ddl {}

  /** {@code CREATE SEQUENCE}. */
  record CreateSequence(
      SqlParserPos pos, boolean ifNotExists, SqlIdentifier name, SequenceOptions options)
      implements Ddl {}

  /** {@code ALTER SEQUENCE}. */
  record AlterSequence(
      SqlParserPos pos, boolean ifExists, SqlIdentifier name, SequenceOptions options)
      implements Ddl {}

  /** {@code CREATE SCHEMA}. */
  record CreateSchema(SqlParserPos pos, boolean ifNotExists, SqlIdentifier name) implements Ddl {}

  /**
   * {@code CREATE PROCEDURE} or {@code CREATE FUNCTION}.
   *
   * @param text the whole statement, from {@code CREATE} to the end of the body
   */
  record CreateRoutine(
      SqlParserPos pos, boolean orReplace, boolean ifNotExists, Routine routine, String text)
      implements Ddl {}

  /**
   * {@code CREATE TRIGGER}.
   *
   * @param text the whole statement, from {@code CREATE} to the end of the body
   */
  record CreateTrigger(
      SqlParserPos pos, boolean orReplace, boolean ifNotExists, Trigger trigger, String text)
      implements Ddl {}

  /** A setting that changes what SQL means in the whole database. */
  enum DialectSetting {
    MODE,
    DEFAULT_NULL_ORDERING,
    IGNORECASE,
    REFERENTIAL_INTEGRITY,
    H2_CONSTRAINT_NAMES
  }

  /** {@code SET} of such a setting, to a word, a number or a string. */
  record SetDialect(SqlParserPos pos, DialectSetting setting, String value) implements Ddl {}

  /** {@code ALTER INDEX}, {@code VIEW} or {@code SCHEMA .. RENAME TO}. */
  record Rename(
      SqlParserPos pos,
      ObjectKind kind,
      boolean ifExists,
      SqlIdentifier name,
      SqlIdentifier newName)
      implements Ddl {}

  /** {@code DROP}. */
  record Drop(
      SqlParserPos pos,
      ObjectKind kind,
      boolean ifExists,
      List<SqlIdentifier> names,
      Behavior behavior)
      implements Ddl {}

  /** {@code DROP ALL OBJECTS}. */
  record DropAllObjects(SqlParserPos pos) implements Ddl {}

  /** {@code TRUNCATE TABLE}. {@code restartIdentity} is absent unless {@code IDENTITY} is said. */
  record Truncate(
      SqlParserPos pos,
      List<SqlIdentifier> tables,
      @Nullable Boolean restartIdentity,
      Behavior behavior)
      implements Ddl {}

  /** {@code CREATE DOMAIN} or {@code CREATE TYPE}, whose {@code value} is a column named VALUE. */
  record CreateDomain(
      SqlParserPos pos,
      boolean ifNotExists,
      SqlIdentifier name,
      ColumnDefinition value,
      List<Constraint> checks)
      implements Ddl {}

  /** {@code ALTER DOMAIN}, as the same change to a table whose one column is VALUE. */
  record AlterDomain(SqlParserPos pos, boolean ifExists, SqlIdentifier name, Alteration alteration)
      implements Ddl {}

  /** {@code ALTER TYPE .. ADD VALUE}. The label comes last, unless it has a neighbour. */
  record AddLabel(
      SqlParserPos pos,
      SqlIdentifier name,
      boolean ifNotExists,
      String label,
      boolean after,
      @Nullable String neighbour)
      implements Ddl {}

  /** {@code CREATE CONSTANT}. */
  record CreateConstant(SqlParserPos pos, boolean ifNotExists, SqlIdentifier name, SqlNode value)
      implements Ddl {}

  /** {@code CREATE SYNONYM}. */
  record CreateSynonym(
      SqlParserPos pos,
      boolean orReplace,
      boolean ifNotExists,
      SqlIdentifier name,
      SqlIdentifier target)
      implements Ddl {}

  /**
   * {@code CREATE ALIAS} for one of the two methods with which H2's scripts join the parts of a
   * long value.
   */
  record CreateLobAlias(SqlParserPos pos, SqlIdentifier name, boolean binary) implements Ddl {}

  /** {@code ALTER VIEW .. RECOMPILE}. */
  record RecompileView(SqlParserPos pos, boolean ifExists, SqlIdentifier name) implements Ddl {}

  /**
   * A statement with expressions where it needs values, as in {@code RESTART WITH (SELECT ..)}. It
   * is run once they are written as literals.
   */
  record Unevaluated(SqlParserPos pos, Ddl statement, List<Operand> operands) implements Ddl {}

  /** One such expression, with the place of its whole text. */
  record Operand(SqlParserPos pos, SqlNode node, Wanted wanted) {}

  /** What an operand must give. */
  enum Wanted {
    NUMBER,
    TEXT,
    ANY
  }

  /** {@code COMMENT ON}. A column's name follows its table's; no text removes the comment. */
  record Comment(SqlParserPos pos, ObjectKind kind, SqlIdentifier name, @Nullable String text)
      implements Ddl {}
}
