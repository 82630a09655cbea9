package io.dgcc.parser.ast;

import java.math.BigDecimal;
import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/**
 * A statement that reads or writes rows. A value that is {@code DEFAULT} has {@link
 * SqlKind#DEFAULT}.
 */
public sealed interface Dml extends Statement {
  /** A query, with its {@code FOR UPDATE} clause if it has one. */
  record Query(SqlParserPos pos, SqlNode query, @Nullable Locking locking) implements Dml {
    public boolean forUpdate() {
      return locking != null;
    }
  }

  /**
   * {@code FOR UPDATE}.
   *
   * @param waitSeconds the number after {@code WAIT}; zero for {@code NOWAIT}
   */
  record Locking(List<SqlIdentifier> of, @Nullable BigDecimal waitSeconds, boolean skipLocked) {}

  /**
   * A query over {@code FINAL TABLE (change)} or {@code OLD TABLE (change)}, which it names {@link
   * #TABLE}.
   */
  record Delta(SqlParserPos pos, SqlNode query, Dml change, boolean old) implements Dml {
    public static final String TABLE = "the changed rows";
  }

  /** {@code INSERT}, in any of its forms. */
  record Insert(SqlParserPos pos, SqlIdentifier table, NewRows source) implements Dml {}

  /**
   * The rows to add: either {@code rows} or {@code query}. {@code DEFAULT VALUES} and {@code VALUES
   * ()} are one empty row, and the {@code SET} form is one row with its columns.
   *
   * @param columns empty if none were listed
   */
  record NewRows(
      List<SqlIdentifier> columns,
      Overriding overriding,
      List<List<SqlNode>> rows,
      @Nullable SqlNode query) {}

  /** {@code OVERRIDING SYSTEM VALUE} or {@code OVERRIDING USER VALUE}. */
  enum Overriding {
    NONE,
    SYSTEM,
    USER
  }

  /** The table that a statement changes. */
  record Target(SqlIdentifier table, @Nullable SqlIdentifier alias) {}

  /**
   * One item of {@code SET}. {@code (a, b) = (1, 2)} arrives as two items, so there are several
   * targets only if the value is a query or another row that is not written out. A target may be
   * qualified.
   */
  record Assignment(List<SqlIdentifier> targets, SqlNode value) {}

  /** {@code UPDATE}. The limit comes from {@code LIMIT}, {@code FETCH} or {@code TOP}. */
  record Update(
      SqlParserPos pos,
      Target target,
      List<Assignment> assignments,
      @Nullable SqlNode where,
      @Nullable SqlNode limit)
      implements Dml {}

  /** {@code DELETE}. */
  record Delete(SqlParserPos pos, Target target, @Nullable SqlNode where, @Nullable SqlNode limit)
      implements Dml {}

  /** The standard's {@code MERGE}. The source is one item of a {@code FROM} clause. */
  record Merge(SqlParserPos pos, Target target, SqlNode source, SqlNode on, List<When> clauses)
      implements Dml {}

  /** A clause of {@code MERGE}; the first that applies to a row is taken. */
  sealed interface When {
    /** The condition after {@code AND}. */
    @Nullable SqlNode condition();
  }

  /** {@code WHEN MATCHED THEN UPDATE}. */
  record WhenUpdate(@Nullable SqlNode condition, List<Assignment> assignments) implements When {}

  /** {@code WHEN MATCHED THEN DELETE}. */
  record WhenDelete(@Nullable SqlNode condition) implements When {}

  /** {@code WHEN NOT MATCHED THEN INSERT}, which has exactly one row. */
  record WhenInsert(@Nullable SqlNode condition, NewRows row) implements When {}

  /** H2's {@code MERGE INTO t KEY (..)}. No keys means the primary key. */
  record MergeKey(SqlParserPos pos, SqlIdentifier table, List<SqlIdentifier> keys, NewRows source)
      implements Dml {}

  /**
   * {@code CALL}, of a procedure or of any expression.
   *
   * @param routine set if the expression is {@code name} or {@code name(arguments)}, which may mean
   *     a procedure
   * @param returnsValue the escape {@code ? = call}, whose parameter 0 receives the value
   */
  record Call(
      SqlParserPos pos,
      SqlNode expression,
      @Nullable SqlIdentifier routine,
      List<SqlNode> arguments,
      boolean returnsValue)
      implements Dml {}
}
