package io.dgcc.parser;

import io.dgcc.parser.ast.Dml;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlUnresolvedFunction;
import org.apache.calcite.sql.SqlWith;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/** Reads queries, calls, and what may stand around a write. */
final class DmlReader extends Clauses {
  private static final Set<String> TABLE_FUNCTIONS = Set.of("TABLE", "TABLE_DISTINCT", "UNNEST");

  DmlReader(Grammar in) {
    super(in);
  }

  /**
   * Reads the statement if it is one of these. The writes inside it are hoisted out, to run before
   * it.
   */
  @Nullable Dml statement() {
    SqlParserPos pos = in.nextPos();
    Dml.Delta outside = in.delta;
    List<Dml.Changed> changes = new ArrayList<>();
    in.delta = new Dml.Delta(pos, SqlNodeList.EMPTY, changes, false);
    Dml statement = atWrite() || atWithBeforeWrite() ? write(pos, changes) : other(pos, changes);
    in.delta = outside;
    return statement;
  }

  /** A query, or a write with RETURNING. */
  Dml.Rows rows() {
    if (statement() instanceof Dml.Rows rows) {
      return rows;
    }
    throw in.unexpected("a query, or RETURNING");
  }

  private boolean atWrite() {
    return WriteReader.VERBS.contains(in.word());
  }

  boolean atWithBeforeWrite() {
    if (!in.at("WITH")) {
      return false;
    }
    int depth = 0;
    for (Token token = in.getToken(1);
        depth >= 0 && !WriteReader.endsStatement(token);
        token = WriteReader.after(in, token)) {
      depth += WriteReader.nesting(token);
      Token next = WriteReader.after(in, token);
      if (depth == 0
          && token.word.equals("AS")
          && next.word.equals("(")
          && WriteReader.VERBS.contains(WriteReader.after(in, next).word)) {
        throw TokenCursor.unsupported(
            "A write as a WITH query (use FINAL TABLE or OLD TABLE)", next.pos());
      } else if (depth == 0
          && token.word.equals(")")
          && !next.word.equals(",")
          && !next.word.equals("AS")) {
        return WriteReader.VERBS.contains(next.word);
      }
    }
    return false;
  }

  private Dml write(SqlParserPos pos, List<Dml.Changed> changes) {
    SqlWith tables = commonTables(pos);
    Dml write = new WriteReader(in).write();
    if (!in.accept("RETURNING")) {
      return tables == null && changes.isEmpty()
          ? write
          : new Dml.With(pos, tables, changes, write);
    }
    SqlIdentifier rows = changedRows(in.getPos());
    changes.add(new Dml.Changed(rows.getSimple(), after(tables, write), Dml.Version.RETURNED));
    int writes = changes.size();
    SqlSelect query =
        (SqlSelect) Nodes.selectAll(Nodes.as(rows, nameOf(targetOf(write)), null), in.getPos());
    query.setSelectList(Nodes.list(commaList(this::returned)));
    if (targetOf(write).alias() == null) {
      dropSchema(query.getSelectList(), targetOf(write).table());
    }
    if (changes.size() > writes) {
      throw TokenCursor.unsupported("FINAL TABLE or OLD TABLE after RETURNING", pos);
    }
    return new Dml.Delta(pos, query, changes, true);
  }

  private @Nullable SqlWith commonTables(SqlParserPos pos) {
    return in.at("WITH")
        ? (SqlWith) checked(new SqlWith(pos, in.WithList(), SqlNodeList.EMPTY))
        : null;
  }

  private static Dml after(@Nullable SqlWith tables, Dml write) {
    return tables == null
        ? write
        : new Dml.With(tables.getParserPosition(), tables, List.of(), write);
  }

  /** The changed rows go by their table's name alone, so a column must not name its schema. */
  private static void dropSchema(@Nullable SqlNode node, SqlIdentifier table) {
    if (node instanceof SqlIdentifier name && name.names.size() > 2) {
      List<String> qualifier =
          Util.last(Util.skipLast(name.names), Math.min(2, table.names.size()));
      if (qualifier.equals(Util.last(table.names, qualifier.size()))) {
        name.setNames(Util.last(name.names, 2), null);
      }
    } else if (node instanceof SqlNodeList list) {
      list.forEach(item -> dropSchema(item, table));
    } else if (node instanceof SqlCall call && !call.isA(SqlKind.QUERY)) {
      call.getOperandList().forEach(operand -> dropSchema(operand, table));
    }
  }

  private SqlNode returned() {
    SqlNode value = in.accept("*") ? SqlIdentifier.star(in.getPos()) : expression();
    return Nodes.isStar(value) ? value : Nodes.as(value, in.alias(), null);
  }

  private static Dml.Target targetOf(Dml write) {
    if (write instanceof Dml.Insert insert) {
      return insert.target();
    } else if (write instanceof Dml.Update update) {
      return update.target();
    } else if (write instanceof Dml.Delete delete) {
      return delete.target();
    }
    return write instanceof Dml.Merge merge
        ? merge.target()
        : new Dml.Target(((Dml.MergeKey) write).table(), null);
  }

  /** The name that qualifies a target's columns. */
  static SqlIdentifier nameOf(Dml.Target target) {
    SqlIdentifier table = target.table();
    return target.alias() != null
        ? target.alias()
        : new SqlIdentifier(Util.last(table.names), table.getParserPosition());
  }

  private SqlIdentifier changedRows(SqlParserPos pos) {
    return new SqlIdentifier(Dml.Delta.TABLE + " " + ++in.deltaTables, pos);
  }

  private @Nullable Dml other(SqlParserPos pos, List<Dml.Changed> changes) {
    Dml statement = null;
    if (in.at("CALL")
        && TABLE_FUNCTIONS.contains(in.getToken(2).word)
        && in.getToken(3).word.equals("(")) {
      in.expect("CALL");
      statement = new Dml.Query(pos, Nodes.selectAll(checked(in.TableRef1()), pos), null);
    } else if (in.atKind(GrammarConstants.PARAMETER) || in.at("CALL")) {
      statement = call(pos);
    } else if (in.accept("{")) {
      statement = call(pos);
      in.expect("}");
    } else if (in.atQuery() || in.at("(")) {
      statement = lockingQuery();
    }
    if (changes.isEmpty()) {
      return statement;
    } else if (statement instanceof Dml.Query query && !query.forUpdate()) {
      return new Dml.Delta(pos, query.query(), changes, false);
    }
    throw TokenCursor.unsupported("FINAL TABLE or OLD TABLE in a CALL or with FOR UPDATE", pos);
  }

  /**
   * The rest of {@code OLD TABLE}, {@code NEW TABLE} or {@code FINAL TABLE}, as a name for its
   * rows.
   */
  SqlIdentifier deltaTable(String word, SqlParserPos pos) {
    Dml.Delta statement = in.delta;
    if (statement == null) {
      throw TokenCursor.unsupported(
          word + " TABLE anywhere but in a query or a write that is a statement", pos);
    }
    in.expect("(");
    Dml.Version version = Dml.Version.valueOf(word);
    boolean old = version == Dml.Version.OLD;
    in.enter();
    SqlWith tables = commonTables(in.nextPos());
    if (!atWrite() || in.at(old ? "INSERT" : "DELETE")) {
      throw in.unexpected((old ? "DELETE" : "INSERT") + ", UPDATE or MERGE");
    }
    Dml write = after(tables, new WriteReader(in).write());
    in.leave();
    in.expect(")");
    SqlIdentifier rows = changedRows(pos);
    statement.changes().add(new Dml.Changed(rows.getSimple(), write, version));
    return rows;
  }

  private Dml.Query lockingQuery() {
    SqlParserPos pos = in.nextPos();
    SqlNode query = query();
    in.acceptInto();
    if (in.accept("FOR", "UPDATE")) {
      return new Dml.Query(pos, query, locking());
    } else if (in.accept("FOR", "READ") || in.accept("FOR", "FETCH")) {
      in.expect("ONLY");
    }
    in.refuse("FOR SHARE", "FOR", "SHARE");
    return new Dml.Query(pos, query, null);
  }

  private Dml.Locking locking() {
    List<SqlIdentifier> of = in.accept("OF") ? commaList(this::qualifiedName) : List.of();
    if (in.accept("NOWAIT")) {
      return new Dml.Locking(of, BigDecimal.ZERO, false);
    } else if (!in.accept("WAIT")) {
      return new Dml.Locking(of, null, in.accept("SKIP", "LOCKED"));
    } else if (!in.atKind(GrammarConstants.NUMBER)
        || !in.getToken(1).image.matches("\\d{1,9}(\\.\\d{0,9})?|\\.\\d{1,9}")) {
      throw in.unexpected("a number of seconds");
    }
    return new Dml.Locking(of, new BigDecimal(in.getNextToken().image), false);
  }

  private Dml.Call call(SqlParserPos pos) {
    boolean returnsValue = in.atKind(GrammarConstants.PARAMETER);
    if (returnsValue) {
      in.getNextToken();
      in.parameter();
      in.expect("=");
    }
    in.expect("CALL");
    boolean named = in.atName();
    SqlNode expression = expression();
    if (named && expression instanceof SqlIdentifier name && !name.isStar()) {
      return new Dml.Call(pos, expression, name, List.of(), returnsValue);
    } else if (named
        && expression instanceof SqlCall call
        && call.getOperator() instanceof SqlUnresolvedFunction function) {
      return new Dml.Call(
          pos, expression, function.getNameAsId(), call.getOperandList(), returnsValue);
    }
    return new Dml.Call(pos, expression, null, List.of(), returnsValue);
  }
}
