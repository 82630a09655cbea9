package io.dgcc.planner.query.bind;

import io.dgcc.engine.query.sort.SortKey;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Dialect;
import io.dgcc.storage.schema.QualifiedName;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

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

  /** The items of a list, with the fields of those that are rows or lists after the others. */
  static List<SqlNode> flattened(@Nullable List<SqlNode> list) {
    List<SqlNode> flat = new ArrayList<>();
    Deque<SqlNode> items = new ArrayDeque<>(list == null ? List.of() : list);
    while (!items.isEmpty()) {
      SqlNode item = items.pop();
      if (item instanceof SqlNodeList || item.getKind() == SqlKind.ROW) {
        items.addAll(item instanceof SqlNodeList inner ? inner : operands(item));
      } else {
        flat.add(item);
      }
    }
    return flat;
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
   * @param nullsFirst what NULLS FIRST or LAST says, if it is written
   */
  record OrderItem(SqlNode value, boolean descending, @Nullable Boolean nullsFirst) {
    static OrderItem of(SqlNode item) {
      SqlKind kind = item.getKind();
      if (kind == SqlKind.NULLS_FIRST || kind == SqlKind.NULLS_LAST) {
        OrderItem inner = of(operand(item, 0));
        return new OrderItem(inner.value, inner.descending, kind == SqlKind.NULLS_FIRST);
      }
      return kind == SqlKind.DESCENDING
          ? new OrderItem(operand(item, 0), true, null)
          : new OrderItem(item, false, null);
    }

    SortKey key(int column, Planning planning) {
      return new SortKey(
          column,
          descending,
          nullsFirst != null ? nullsFirst : planning.dialect().nulls().nullsFirst(descending));
    }

    /** Whether the nulls would stay at their end if the direction were turned. */
    boolean placesNulls(Planning planning) {
      Dialect.NullOrdering nulls = planning.dialect().nulls();
      return nullsFirst != null || nulls.nullsFirst(true) == nulls.nullsFirst(false);
    }
  }
}
