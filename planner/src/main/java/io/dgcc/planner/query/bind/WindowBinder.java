package io.dgcc.planner.query.bind;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.Functions;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.engine.query.sort.SortKey;
import io.dgcc.engine.query.window.Window;
import io.dgcc.engine.query.window.WindowFrame;
import io.dgcc.parser.ast.GroupsWindow;
import io.dgcc.planner.query.algebra.Term;
import io.dgcc.planner.text.Spelling;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.TypeKind;
import io.dgcc.storage.type.Types;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlWindow;
import org.jspecify.annotations.Nullable;

/** Binds calls with OVER, and keeps the windows that a block's WINDOW clause names. */
final class WindowBinder {
  /**
   * A window with those that it builds on.
   *
   * @param framing the window that holds the frame clause, if any does
   */
  private record Specification(
      List<SqlNode> partitionBy, List<SqlNode> orderBy, SqlWindow framing) {}

  private final ExpressionBinder expressions;
  private final Map<String, Specification> named = new HashMap<>();

  /** The windows that one which is being resolved may build on, though they come after it. */
  private final Map<String, SqlNode> later = new HashMap<>();

  WindowBinder(ExpressionBinder expressions) {
    this.expressions = expressions;
  }

  void define(SqlNodeList windows) {
    windows.forEach(window -> later.putIfAbsent(nameOf(window), window));
    for (SqlNode window : windows) {
      later.remove(nameOf(window));
      named.put(nameOf(window), resolve(window));
    }
  }

  private static String nameOf(SqlNode window) {
    return requireNonNull(((SqlWindow) window).getDeclName()).getSimple();
  }

  private Specification resolve(SqlNode node) {
    if (node instanceof SqlWindow window) {
      SqlIdentifier base = window.getRefName();
      if (base == null) {
        return new Specification(window.getPartitionList(), window.getOrderList(), window);
      }
      Specification inherited = resolve(base);
      return new Specification(
          window.getPartitionList().isEmpty() ? inherited.partitionBy : window.getPartitionList(),
          window.getOrderList().isEmpty() ? inherited.orderBy : window.getOrderList(),
          window.getLowerBound() == null ? inherited.framing : window);
    }
    String name = Syntax.simpleName(node);
    SqlNode ahead = later.remove(name);
    if (ahead != null) {
      expressions.planning.enterExpression(node, Planning.NESTING_LEVELS);
      named.put(name, resolve(ahead));
      expressions.planning.leaveExpression(Planning.NESTING_LEVELS);
    }
    Specification found = named.get(name);
    if (found == null) {
      throw Syntax.error(
          node,
          SqlState.WINDOW_NOT_FOUND,
          "Window \"" + name + "\" not found" + Spelling.hint(name, named.keySet()));
    }
    return found;
  }

  Term bind(SqlCall over) {
    AggregateSyntax function = AggregateSyntax.of(over.operand(0));
    Specification window = resolve(over.operand(1));
    List<Syntax.OrderItem> order = Lists.transform(window.orderBy, Syntax.OrderItem::of);
    if (function.name().equals("RATIO_TO_REPORT")
        && (!order.isEmpty() || window.framing.getLowerBound() != null)) {
      throw Syntax.error(
          over, SqlState.SYNTAX_ERROR, "RATIO_TO_REPORT takes neither ORDER BY nor a frame");
    }
    List<SortKey> keys = AggregateSyntax.sortKeys(order, expressions.planning);
    List<SqlNode> parts = Syntax.flattened(window.partitionBy);
    int partitionSize = parts.size();
    order.forEach(item -> parts.add(item.value()));
    for (SqlNode edge :
        Arrays.asList(window.framing.getLowerBound(), window.framing.getUpperBound())) {
      if (edge instanceof SqlCall away) {
        parts.add(away.operand(0));
      }
    }
    List<Term> operands = function.bindOperands(expressions);
    int partitionStart = operands.size();
    int orderStart = partitionStart + partitionSize;
    int edgeStart = orderStart + order.size();
    operands.addAll(expressions.counters.outsideRow(() -> expressions.bindAll(parts)));
    return expressions.planning.terms.window(
        List.of(
            function.key(expressions.planning),
            partitionStart,
            orderStart,
            keys,
            frameKey(window.framing)),
        operands,
        over.getParserPosition(),
        values -> {
          List<Expr> orderValues = values.subList(orderStart, edgeStart);

          WindowFrame frame =
              new Framing(window.framing, orderValues, keys, values.listIterator(edgeStart))
                  .frame();
          return new Window.Call(
              function.windowFunction(values.subList(0, partitionStart), expressions.planning),
              values.subList(partitionStart, orderStart),
              orderValues,
              keys,
              frame,
              expressions.planning.scope.allocateValues(1));
        });
  }

  /** What tells a frame clause from another with the same distances. */
  private static List<Object> frameKey(SqlWindow window) {
    List<Object> key = Lists.newArrayList(window.isRows(), window instanceof GroupsWindow);
    for (SqlNode part :
        Arrays.asList(window.getLowerBound(), window.getUpperBound(), window.getExclude())) {
      key.add(
          part instanceof SqlLiteral word
              ? String.valueOf(word.getValue())
              : part == null ? "" : part.getKind());
    }
    return key;
  }

  /** A frame clause, with the distances that it names. */
  private record Framing(
      SqlWindow window, List<Expr> orderValues, List<SortKey> keys, Iterator<Expr> distances) {
    WindowFrame frame() {
      SqlNode start = window.getLowerBound();
      SqlNode end = window.getUpperBound();
      if (start == null) {
        return new WindowFrame(
            new WindowFrame.Unbounded(), new WindowFrame.Peers(), WindowFrame.Exclusion.NO_OTHERS);
      } else if (position(start) > position(end)
          || SqlWindow.isUnboundedFollowing(start)
          || (end != null && SqlWindow.isUnboundedPreceding(end))) {
        throw SqlState.SYNTAX_ERROR.error("The window's frame ends before it starts");
      }
      // Calcite's enum of these is not public.
      String excluded = String.valueOf(window.getExclude().getValue());
      WindowFrame.Exclusion exclusion =
          Arrays.stream(WindowFrame.Exclusion.values())
              .filter(known -> excluded.replace(' ', '_').endsWith(known.name()))
              .findFirst()
              .orElse(WindowFrame.Exclusion.NO_OTHERS);
      return new WindowFrame(edge(start), edge(end), exclusion);
    }

    /** Whether an edge lies before the current row, at it or after it. */
    private static int position(@Nullable SqlNode edge) {
      if (edge == null || SqlWindow.isCurrentRow(edge)) {
        return 0;
      }
      return edge.getKind() == SqlKind.PRECEDING || SqlWindow.isUnboundedPreceding(edge) ? -1 : 1;
    }

    private WindowFrame.Edge edge(@Nullable SqlNode edge) {
      if (position(edge) == 0) {
        return window.isRows()
            ? new WindowFrame.RowsAway(LiteralBinder.constant(0L), true, false)
            : new WindowFrame.Peers();
      } else if (!(edge instanceof SqlCall)) {
        return new WindowFrame.Unbounded();
      }
      Expr distance = distances.next();
      boolean preceding = position(edge) < 0;
      boolean inGroups = window instanceof GroupsWindow;
      if (inGroups && keys.isEmpty()) {
        throw SqlState.SYNTAX_ERROR.error("GROUPS with a distance needs an ORDER BY");
      } else if (window.isRows() || inGroups) {
        return new WindowFrame.RowsAway(
            Casts.coerce(distance, DataType.BIGINT), preceding, inGroups);
      } else if (keys.size() != 1) {
        throw SqlState.SYNTAX_ERROR.error("RANGE with a distance needs exactly one ORDER BY item");
      }
      Expr key = orderValues.get(0);
      if (key.type().kind().isInteger()) {
        key = Casts.coerce(key, DataType.decimal(key.type().decimalPrecision(), 0));
      } else if (key.type().kind().isTimeOfDay() && distance.type().kind() == TypeKind.INTERVAL) {
        // A frame may reach past midnight, where no TIME lies.
        Object midnight =
            key.type().kind() == TypeKind.TIME
                ? LocalTime.MIDNIGHT
                : LocalTime.MIDNIGHT.atOffset(ZoneOffset.UTC);
        key = Functions.call("-", key, new Constant(key.type(), midnight));
      } else if (key.type().kind() == TypeKind.BOOLEAN) {
        throw SqlState.INVALID_VALUE.error("RANGE with a distance cannot be ordered by a BOOLEAN");
      }
      Expr target =
          Functions.call(preceding == keys.get(0).descending() ? "+" : "-", key, distance);
      DataType type = Types.comparison(key.type(), target.type());
      Expr negative = Functions.call("<", distance, Functions.call("NEGATE", distance));
      return new WindowFrame.ValueAway(
          Casts.coerce(key, type), Casts.coerce(target, type), keys.get(0), negative);
    }
  }
}
