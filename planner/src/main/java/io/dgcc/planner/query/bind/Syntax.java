package io.dgcc.planner.query.bind;

import io.dgcc.engine.query.sort.SortKey;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.QualifiedName;
import java.util.List;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.util.Util;

/** Small questions about parse trees. */
final class Syntax {
  private Syntax() {}

  static DbException error(SqlNode node, SqlState state, String message) {
    return at(node, state.error(message));
  }

  static DbException unsupported(SqlNode node, String feature) {
    return at(node, DbException.unsupported(feature));
  }

  static DbException at(SqlNode node, DbException failure) {
    return failure.at(
        node.getParserPosition().getLineNum(), node.getParserPosition().getColumnNum());
  }

  static boolean isQuery(SqlNode node) {
    return node.isA(SqlKind.QUERY);
  }

  static List<SqlNode> operands(SqlNode call) {
    return ((SqlCall) call).getOperandList();
  }

  static SqlNode operand(SqlNode call, int index) {
    return operands(call).get(index);
  }

  static String simpleName(SqlNode identifier) {
    return ((SqlIdentifier) identifier).getSimple();
  }

  static String dotted(List<String> names) {
    return String.join(".", names);
  }

  /** The name of a called function, with its schema if one is written. */
  static List<String> functionName(SqlCall call) {
    SqlIdentifier name = ((SqlFunction) call.getOperator()).getSqlIdentifier();
    return name == null ? List.of(call.getOperator().getName()) : name.names;
  }

  /** The name of a table or sequence, which may start with a schema and before it a catalogue. */
  static QualifiedName qualify(List<String> names, String defaultSchema) {
    return new QualifiedName(
        names.size() > 1 ? names.get(names.size() - 2) : defaultSchema, Util.last(names));
  }

  /**
   * One item of an ORDER BY.
   *
   * @param value the item without its direction
   * @param placesNulls whether NULLS FIRST or LAST is written
   */
  record OrderItem(SqlNode value, boolean descending, boolean nullsFirst, boolean placesNulls) {
    static OrderItem of(SqlNode item) {
      SqlKind kind = item.getKind();
      if (kind == SqlKind.NULLS_FIRST || kind == SqlKind.NULLS_LAST) {
        OrderItem inner = of(operand(item, 0));
        return new OrderItem(inner.value, inner.descending, kind == SqlKind.NULLS_FIRST, true);
      }
      return kind == SqlKind.DESCENDING
          ? new OrderItem(operand(item, 0), true, false, false)
          : new OrderItem(item, false, true, false);
    }

    SortKey key(int column) {
      return new SortKey(column, descending, nullsFirst);
    }
  }
}
