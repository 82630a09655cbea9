package io.dgcc.parser;

import io.dgcc.parser.ast.MarkedQuery;
import io.dgcc.parser.ast.StarExcept;
import io.dgcc.parser.ast.TextLiteral;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;

/** Reads the parts of queries that need no production of their own. */
final class QueryReader extends Clauses {
  private static final Set<String> AFTER_SELECT_LIST =
      Set.of(
          "FROM", "WHERE", "GROUP", "HAVING", "WINDOW", "QUALIFY", "ORDER", "OFFSET", "FETCH",
          "UNION", ")");
  private static final Set<String> TABLE_FUNCTIONS =
      Set.of("UNNEST", "GENERATE_SERIES", "SYSTEM_RANGE", "TABLE", "TABLE_DISTINCT");

  QueryReader(Grammar in) {
    super(in);
  }

  /** Whether a select list is left out. */
  boolean atNoColumns() {
    return in.atEnd() || AFTER_SELECT_LIST.contains(in.word());
  }

  /** The star just read, with the columns that it leaves out. */
  SqlNode star(SqlIdentifier star) {
    return in.at("EXCEPT", "(") && in.isName(in.getToken(3)) && in.accept("EXCEPT")
        ? new StarExcept(star, inParentheses(this::qualifiedName))
        : star;
  }

  /** Whether LATERAL comes next, and is no table's name. */
  boolean atLateral() {
    String next = in.getToken(2).word;
    return in.at("LATERAL")
        && (next.equals("(")
            || (TABLE_FUNCTIONS.contains(next) && in.getToken(3).word.equals("("))
            || in.at("LATERAL", "PG_CATALOG", "."));
  }

  /** The item of FROM that starts with the name just read. */
  SqlNode table(SqlIdentifier name) {
    String word = name.isSimple() ? in.getToken(0).word : "";
    SqlParserPos pos = name.getParserPosition();
    if (name.isStar()) {
      throw TokenCursor.invalid("unexpected \"*\", expected a table", in.getPos());
    } else if ((word.equals("FINAL") || word.equals("NEW") || word.equals("OLD"))
        && in.accept("TABLE")) {
      return new DmlReader(in).deltaTable(word, pos);
    } else if (!in.at("(")) {
      return in.narrowed(name);
    } else if (word.equals("TABLE_DISTINCT")) {
      return typedTable();
    }
    String function = name.toString().startsWith("PG_CATALOG.") ? in.getToken(0).word : word;
    List<SqlNode> operands = in.ParenthesizedList();
    SqlParserPos whole = pos.plus(in.getPos());
    if (!function.equals("UNNEST")) {
      return Nodes.call(
          SqlStdOperatorTable.COLLECTION_TABLE, Nodes.function(name, null, operands, whole));
    } else if (operands.isEmpty()) {
      throw TokenCursor.invalid("UNNEST needs an array", pos);
    }
    return (in.accept("WITH", "ORDINALITY")
            ? SqlStdOperatorTable.UNNEST_WITH_ORDINALITY
            : SqlStdOperatorTable.UNNEST)
        .createCall(whole, operands);
  }

  /** The rest of {@code TABLE(name type = values, …)} or of {@code TABLE_DISTINCT}. */
  SqlNode typedTable() {
    String function = in.getToken(0).word;
    SqlParserPos pos = in.getPos();
    List<SqlNode> operands = new ArrayList<>();
    in.expect("(");
    do {
      SqlIdentifier name = name();
      operands.add(TextLiteral.string(name.getSimple(), name.getParserPosition()));
      SqlNode nothing = SqlLiteral.createNull(in.nextPos());
      operands.add(in.accept("NULL") ? nothing : Nodes.cast(nothing, type()));
      in.expect("=");
      operands.add(
          in.accept("(", ")") ? SqlStdOperatorTable.ROW.createCall(in.getPos()) : in.Expression());
    } while (in.accept(","));
    in.expect(")");
    return Nodes.call(
        SqlStdOperatorTable.COLLECTION_TABLE, Nodes.function(function, pos, operands));
  }

  /** The rest of the UNIQUE predicate, as {@code NOT EXISTS} of the rows that are repeated. */
  SqlNode unique() {
    MarkedQuery.Mark repeats = MarkedQuery.Mark.REPEATS;
    if (in.accept("NULLS")) {
      if (in.accept("NOT")) {
        repeats = MarkedQuery.Mark.REPEATS_WITH_NULLS;
      } else if (in.accept("ALL")) {
        repeats = MarkedQuery.Mark.REPEATS_UNLESS_ALL_NULL;
      }
      in.expect("DISTINCT");
    }
    return Nodes.call(
        SqlStdOperatorTable.NOT,
        Nodes.call(
            SqlStdOperatorTable.EXISTS,
            new MarkedQuery(repeats, in.ParenthesizedExpression(), List.of())));
  }

  /**
   * A query in parentheses, with its FOR UPDATE. That of a whole statement is left to its reader.
   */
  SqlNode locked(SqlNode query) {
    if (!in.at("FOR", "UPDATE") || !endsInParenthesis()) {
      return query;
    }
    in.expect("FOR", "UPDATE");
    List<SqlIdentifier> of = in.accept("OF") ? commaList(this::qualifiedName) : List.of();
    in.refuse("NOWAIT in a subquery", "NOWAIT");
    in.refuse("WAIT in a subquery", "WAIT");
    return new MarkedQuery(
        in.accept("SKIP", "LOCKED") ? MarkedQuery.Mark.SKIP_LOCKED : MarkedQuery.Mark.FOR_UPDATE,
        query,
        of);
  }

  private boolean endsInParenthesis() {
    int ahead = 3;
    for (Token token = in.getToken(ahead);
        in.isName(token)
            || token.kind == GrammarConstants.NUMBER
            || token.word.equals(",")
            || token.word.equals(".");
        token = in.getToken(ahead)) {
      if (++ahead > ParseLimits.NESTING) {
        return false;
      }
    }
    return in.getToken(ahead).word.equals(")");
  }
}
