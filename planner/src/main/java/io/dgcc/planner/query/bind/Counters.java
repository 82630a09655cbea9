package io.dgcc.planner.query.bind;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Splitter;
import com.google.common.collect.Iterables;
import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.key.Access;
import io.dgcc.engine.query.CounterValue;
import io.dgcc.engine.query.OncePerRow;
import io.dgcc.engine.query.Store;
import io.dgcc.parser.Letters;
import io.dgcc.parser.ast.TextLiteral;
import io.dgcc.planner.query.algebra.Term;
import io.dgcc.planner.query.join.Demand;
import io.dgcc.planner.query.join.JoinGroup;
import io.dgcc.planner.query.join.JoinPlan;
import io.dgcc.planner.scope.Scope;
import io.dgcc.planner.scope.Standpoint;
import io.dgcc.planner.text.Spelling;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.rights.Privilege;
import io.dgcc.storage.schema.Dialect;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.Sequence;
import io.dgcc.storage.type.DataType;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;

/** Binds the values of sequences. In a select list, a row draws from each sequence only once. */
final class Counters {

  private final ExpressionBinder expressions;
  private final Map<QualifiedName, Integer> drawnPlaces = new LinkedHashMap<>();
  private boolean inRow;

  Counters(ExpressionBinder expressions) {
    this.expressions = expressions;
  }

  /** Says whether what is bound from now on is part of the result's row. */
  void inRow(boolean inside) {
    inRow = inside;
  }

  /** Binds what is evaluated before the result's row is made, such as an aggregate's argument. */
  <T> T outsideRow(Supplier<T> work) {
    boolean before = inRow;
    inRow = false;
    T result = work.get();
    inRow = before;
    return result;
  }

  /** The rows, each of which starts with no value drawn. */
  JoinGroup endRow(JoinGroup rows) {
    if (drawnPlaces.isEmpty()) {
      return rows;
    }
    Scope scope = expressions.planning.scope;
    JoinPlan fresh = rows.plan(scope, Demand.NONE);
    for (int place : drawnPlaces.values()) {
      fresh =
          fresh.then(input -> new Store(input, List.of(new Constant(DataType.NULL, null)), place));
    }
    return rows.madeBy(fresh.built(scope), List.of());
  }

  Term bind(SqlCall call, String function) {
    return bind(call, function, find(call, parts(call), function.endsWith("_FOR")));
  }

  /** Binds {@code s.NEXTVAL} or {@code s.CURRVAL}. */
  Term bind(SqlIdentifier column) {
    int last = column.names.size() - 1;
    return bind(
        column,
        column.names.get(last).equals("NEXTVAL") ? "NEXT_VALUE_FOR" : "CURRENT_VALUE_FOR",
        find(column, column.names.subList(0, last), true));
  }

  private Term bind(SqlNode call, String function, QualifiedName name) {
    Planning planning = expressions.planning;
    Scope scope = planning.scope;
    Sequence counter = requireNonNull(scope.catalog().sequences().get(name));
    planning.noteObject(name, expressions.names.surroundings());
    planning.noteChangingRead();
    scope.declare(Access.counter(counter, name.toString()));
    scope.advances(Frame.COUNTER_DRAWS);
    Expr value = new CounterValue(counter, function.startsWith("NEXT"));
    value = function.startsWith("NEXT") ? scope.drawn(value) : value;
    boolean once =
        function.equals("NEXT_VALUE_FOR")
            && scope.catalog().dialect().mode() != Dialect.Mode.POSTGRESQL
            && scope.catalog().dialect().variant() != Dialect.Variant.MARIADB;
    if (once && inRow) {
      value =
          new OncePerRow(
              value, drawnPlaces.computeIfAbsent(name, absent -> scope.allocateValues(1)));
    } else if (once) {
      value = scope.oncePerRow(call, name, value);
    }
    return planning.terms.known(value, value);
  }

  private static List<String> parts(SqlCall call) {
    List<String> parts = new ArrayList<>();
    for (SqlNode part : call.getOperandList()) {
      if (!(part instanceof TextLiteral literal)) {
        throw Syntax.unsupported(part, "A sequence's name that is not a literal");
      }
      parts.add(literal.text());
    }
    if (parts.isEmpty()) {
      throw Syntax.error(call, SqlState.WRONG_PARAMETER_COUNT, "The name of a sequence is missing");
    }
    return parts;
  }

  private QualifiedName find(SqlNode call, List<String> parts, boolean exactCase) {
    Scope scope = expressions.planning.scope;
    Standpoint from = expressions.names.surroundings().standpoint(scope);
    Set<QualifiedName> known = scope.catalog().sequences().keySet();
    QualifiedName name = from.find(parts, known::contains);
    if (!exactCase && !known.contains(name)) {
      name =
          from.find(
              Splitter.on('.').splitToList(Letters.upper(Syntax.dotted(parts))), known::contains);
    }
    if (!exactCase && !known.contains(name)) {
      // As in H2, quotes are taken off, and a quoted name may be in the wrong case too.
      String bare = Syntax.dotted(parts).replace("\"", "");
      name = from.find(Splitter.on('.').splitToList(bare), known::contains);
      name =
          known.contains(name)
              ? name
              : from.find(Splitter.on('.').splitToList(Letters.upper(bare)), known::contains);
    }
    if (!known.contains(name)) {
      throw Syntax.error(
          call,
          SqlState.SEQUENCE_NOT_FOUND,
          "Sequence \""
              + name
              + "\" not found"
              + Spelling.hint(
                  name.toString(), Iterables.transform(known, QualifiedName::toString)));
    }
    from.require(Privilege.USAGE, name, scope.catalog());
    return name;
  }
}
