package io.dgcc.parser.ast;

import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** A statement about the transaction, the connection or the database as a whole. */
public sealed interface Control extends Statement {
  /** {@code BEGIN} or {@code START TRANSACTION}. */
  record Begin(SqlParserPos pos, Modes modes) implements Control {}

  /** What was said about a transaction. */
  record Modes(@Nullable Isolation isolation, @Nullable Boolean readOnly) {}

  /** An isolation level. */
  enum Isolation {
    READ_UNCOMMITTED,
    READ_COMMITTED,
    REPEATABLE_READ,
    SNAPSHOT,
    SERIALIZABLE
  }

  /** {@code COMMIT}. */
  record Commit(SqlParserPos pos) implements Control {}

  /** {@code ROLLBACK [TO SAVEPOINT name]}. */
  record Rollback(SqlParserPos pos, @Nullable String savepoint) implements Control {}

  /** {@code SAVEPOINT}. */
  record Savepoint(SqlParserPos pos, String name) implements Control {}

  /** {@code RELEASE SAVEPOINT}. */
  record Release(SqlParserPos pos, String savepoint) implements Control {}

  /** {@code SET AUTOCOMMIT}. */
  record SetAutoCommit(SqlParserPos pos, boolean on) implements Control {}

  /** {@code SET SCHEMA} or {@code USE}. */
  record SetSchema(SqlParserPos pos, String schema) implements Control {}

  /** {@code SET SCHEMA_SEARCH_PATH}. */
  record SetSearchPath(SqlParserPos pos, List<String> schemas) implements Control {}

  /** {@code SET TRANSACTION} or, for the session, {@code SET SESSION CHARACTERISTICS}. */
  record SetTransaction(SqlParserPos pos, boolean session, Modes modes) implements Control {}

  /**
   * Any other {@code SET name [=] value}. {@code SET TIME ZONE} has the name {@code TIME ZONE}.
   *
   * @param value the words (in upper case), numbers and strings (unquoted), joined by spaces
   */
  record SetOption(SqlParserPos pos, String name, String value) implements Control {}

  /** {@code SET @name = value}, with a query that gives the value. */
  record SetVariable(SqlParserPos pos, String name, String query) implements Control {}

  /**
   * A statement about a user that gives a password, as a string literal or a parameter.
   *
   * @param head the same statement without it, to which {@code VERIFIER 'text'} may be added; null
   *     if it is about the connection's own user
   */
  record WithPassword(SqlParserPos pos, @Nullable String head, SqlNode password)
      implements Control {}

  /** {@code SHOW}, with the table or the schema that it names, if any. */
  record Show(SqlParserPos pos, String subject, List<String> of) implements Control {}

  /** {@code EXECUTE IMMEDIATE}, with a query that gives the text to run. */
  record ExecuteImmediate(SqlParserPos pos, String query) implements Control {}

  /** {@code CHECKPOINT}. */
  record Checkpoint(SqlParserPos pos) implements Control {}

  /** {@code BACKUP TO}. The file is a string literal or a parameter. */
  record Backup(SqlParserPos pos, SqlNode file) implements Control {}

  /** {@code SHUTDOWN}. {@code COMPACT} and {@code DEFRAG} are read and dropped. */
  record Shutdown(SqlParserPos pos, boolean immediately) implements Control {}

  /** {@code RUNSCRIPT FROM}. The file is a string literal or a parameter. */
  record RunScript(SqlParserPos pos, SqlNode file, @Nullable String charset) implements Control {}

  /** {@code SCRIPT [NODATA] [NOPASSWORDS] [DROP] [TO file] [CHARSET name]}. */
  record Script(
      SqlParserPos pos,
      boolean data,
      boolean drop,
      boolean passwords,
      @Nullable SqlNode file,
      @Nullable String charset)
      implements Control {}

  /** {@code ANALYZE [TABLE name]}. */
  record Analyze(SqlParserPos pos, @Nullable SqlIdentifier table) implements Control {}

  /** {@code EXPLAIN [ANALYZE] statement}. */
  record Explain(SqlParserPos pos, boolean analyze, Dml statement) implements Control {}

  /** {@code EXPLAIN PROCEDURE}. */
  record ExplainProcedure(SqlParserPos pos, SqlIdentifier name) implements Control {}
}
