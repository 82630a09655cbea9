package io.dgcc.parser;

import io.dgcc.parser.ast.TextLiteral;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;

/**
 * Reads the syntax of JSON's constructors and of its predicate. Their clauses become the first
 * operands of a call.
 */
final class JsonReader {
  private final Grammar in;
  private final List<SqlNode> operands = new ArrayList<>();

  JsonReader(Grammar in) {
    this.in = in;
  }

  /** {@code JSON_OBJECT(absentOnNull, uniqueKeys, key, value, ...)}, from its parenthesis. */
  SqlNode object(SqlParserPos pos) {
    in.expect("(");
    if (!atClauses()) {
      do {
        member(operands);
      } while (in.accept(","));
    }
    operands.addAll(0, List.of(absentOnNull(false), uniqueKeys()));
    in.expect(")");
    return Nodes.function("JSON_OBJECT", pos.plus(in.getPos()), operands);
  }

  /**
   * {@code JSON_ARRAY(absentOnNull, element, ...)}, or {@code JSON ARRAY OF(absentOnNull,
   * formatJson, array)} for a query.
   */
  SqlNode array(SqlParserPos pos) {
    in.expect("(");
    if (!atClauses()) {
      do {
        operands.add(in.Expression());
      } while (in.accept(","));
    }
    String name = operands.size() == 1 && spreadQuery() ? "JSON ARRAY OF" : "JSON_ARRAY";
    operands.add(0, absentOnNull(true));
    in.expect(")");
    return Nodes.function(name, pos.plus(in.getPos()), operands);
  }

  /** If the only operand is a query, puts the array of its rows in its place. */
  private boolean spreadQuery() {
    SqlNode only = operands.get(0);
    SqlNode query =
        only instanceof SqlCall call && call.getOperator().getName().equals("FORMAT JSON")
            ? call.operand(0)
            : only;
    if (!query.isA(SqlKind.QUERY)) {
      return false;
    }
    operands.set(0, truth(!only.isA(SqlKind.QUERY)));
    operands.add(Nodes.call(SqlStdOperatorTable.ARRAY_QUERY, query));
    return true;
  }

  private boolean atClauses() {
    return in.at(")")
        || in.at("NULL", "ON")
        || in.at("ABSENT", "ON")
        || in.at("WITH", "UNIQUE")
        || in.at("WITHOUT", "UNIQUE");
  }

  /** Reads a key and its value. MySQL has a comma between them. */
  void member(List<SqlNode> into) {
    String after = in.getToken(2).word;
    boolean keyed =
        !after.equals(":") && !after.equals(",") && !after.equals("VALUE") && in.accept("KEY");
    into.add(in.Expression());
    if (keyed || !in.acceptAny(":", ",")) {
      in.expect("VALUE");
    }
    into.add(in.Expression());
  }

  /** Reads {@code NULL ON NULL} or {@code ABSENT ON NULL}, if one comes next. */
  SqlNode absentOnNull(boolean otherwise) {
    return truth(
        in.accept("ABSENT", "ON", "NULL") || (!in.accept("NULL", "ON", "NULL") && otherwise));
  }

  /** Reads {@code WITH UNIQUE KEYS} or its opposite, if one comes next. */
  SqlNode uniqueKeys() {
    boolean unique = in.accept("WITH", "UNIQUE");
    if (unique || in.accept("WITHOUT", "UNIQUE")) {
      in.accept("KEYS");
    }
    return truth(unique);
  }

  /** {@code IS JSON(value, shape, uniqueKeys)}, from after its words. */
  SqlNode test(SqlNode value) {
    String shape =
        in.atAny("VALUE", "ARRAY", "OBJECT", "SCALAR") ? in.getNextToken().word : "VALUE";
    return Nodes.function(
        "IS JSON",
        in.getPos(),
        List.of(value, TextLiteral.string(shape, in.getPos()), uniqueKeys()));
  }

  private SqlNode truth(boolean value) {
    return SqlLiteral.createBoolean(value, in.getPos());
  }
}
