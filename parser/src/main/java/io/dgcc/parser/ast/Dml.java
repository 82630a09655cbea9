package io.dgcc.parser.ast;

import java.math.BigDecimal;
import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlWith;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/**
 * A statement that reads or writes rows. A value that is {@code DEFAULT} has {@link
 * SqlKind#DEFAULT}.
 */
public sealed interface Dml extends Statement {
  /** The write inside a {@link With} or before a RETURNING; any other statement as it is. */
  default Dml bare() {
    return this;
  }

  /** A statement that gives rows. */
  sealed interface Rows extends Dml {
    SqlNode query();
  }

  /** A query, with its {@code FOR UPDATE} clause if it has one. */
  record Query(SqlParserPos pos, SqlNode query, @Nullable Locking locking) implements Rows {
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
   * A query over the rows of writes, which run before it, in order.
   *
   * @param returning whether it was written as the RETURNING of the last write
   */
  record Delta(SqlParserPos pos, SqlNode query, List<Changed> changes, boolean returning)
      implements Rows {
    /** How the names of the changed rows begin. */
    public static final String TABLE = "the changed rows";

    /** The last write. */
    public Dml change() {
      return changes.get(changes.size() - 1).write();
    }

    @Override
    public Dml bare() {
      return returning ? change().bare() : this;
    }
  }

  /** A write whose rows are read under a name. */
  record Changed(String name, Dml write, Version version) {}

  /** Which of a write's rows are read: those of {@code OLD TABLE} and its kin, or of RETURNING. */
  enum Version {
    OLD,
    NEW,
    FINAL,
    RETURNED
  }

  /** A write after a WITH, or one that reads the rows of others, which run before it. */
  record With(SqlParserPos pos, @Nullable SqlWith tables, List<Changed> changes, Dml write)
      implements Dml {
    @Override
    public Dml bare() {
      return write;
    }
  }

  /** {@code INSERT}, in any of its forms. */
  record Insert(SqlParserPos pos, Target target, NewRows source, @Nullable OnConflict conflict)
      implements Dml {
    public SqlIdentifier table() {
      return target.table();
    }
  }

  /**
   * What an INSERT does with a row whose key is taken. With no columns and no constraint, any
   * unique key counts.
   *
   * @param duplicateKey whether it is MySQL's ON DUPLICATE KEY UPDATE, which has its own update
   *     counts
   * @param row the name of the row that was not inserted
   * @param assignments none to do nothing
   */
  record OnConflict(
      boolean duplicateKey,
      List<SqlIdentifier> columns,
      @Nullable SqlIdentifier constraint,
      String row,
      List<Assignment> assignments,
      @Nullable SqlNode where) {}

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
   *
   * @param subscripts those after the one target, if it is an element of an array
   */
  record Assignment(List<SqlIdentifier> targets, List<SqlNode> subscripts, SqlNode value) {}

  /**
   * The rows of an UPDATE or a DELETE.
   *
   * @param from the tables that they are joined with
   * @param limit from {@code LIMIT}, {@code FETCH} or {@code TOP}
   */
  record Search(
      @Nullable SqlNode from,
      @Nullable SqlNode where,
      List<SqlNode> order,
      @Nullable SqlNode limit) {
    public static final Search ALL = new Search(null, null, List.of(), null);
  }

  /** {@code UPDATE}. */
  record Update(SqlParserPos pos, Target target, List<Assignment> assignments, Search search)
      implements Dml {}

  /** {@code DELETE}, or a routine's {@code TRUNCATE}, which fires no trigger. */
  record Delete(SqlParserPos pos, Target target, Search search, boolean truncates) implements Dml {}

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

  /** {@code WHEN [NOT] MATCHED THEN DO NOTHING}. */
  record WhenNothing(@Nullable SqlNode condition, boolean matched) implements When {}

  /** {@code WHEN NOT MATCHED THEN INSERT}, which has exactly one row. */
  record WhenInsert(@Nullable SqlNode condition, NewRows row) implements When {}

  /** H2's {@code MERGE INTO t KEY (..)}, or {@code REPLACE}. No keys means the primary key. */
  record MergeKey(
      SqlParserPos pos,
      SqlIdentifier table,
      List<SqlIdentifier> keys,
      NewRows source,
      boolean replaces)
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
