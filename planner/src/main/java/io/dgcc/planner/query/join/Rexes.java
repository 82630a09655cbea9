package io.dgcc.planner.query.join;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.SetMultimap;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.Functions;
import io.dgcc.engine.function.compare.Between;
import io.dgcc.engine.function.compare.Comparison;
import io.dgcc.engine.function.compare.InList;
import io.dgcc.engine.query.Temporary;
import io.dgcc.engine.query.access.ColumnRead;
import io.dgcc.engine.query.answer.Subquery;
import io.dgcc.planner.query.calcite.Algebra;
import io.dgcc.planner.query.condition.Conjunct;
import io.dgcc.planner.query.condition.Disjunctions;
import io.dgcc.planner.query.condition.Exprs;
import io.dgcc.planner.query.condition.FrameSet;
import io.dgcc.planner.query.condition.Restrictions;
import io.dgcc.storage.type.DataType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.jspecify.annotations.Nullable;

/**
 * The conditions of one FROM clause as Calcite's row expressions. Calcite sees equalities of
 * fields, bounds on one field, and which fields must not be null. Of any other condition it sees
 * only what that reads, so none of its own evaluation can change a result.
 */
final class Rexes {
  /** A column of the row in a slot, or else the temporary in a place. */
  record Field(int slot, int place, DataType type) {
    private static final Field FILLER = new Field(-1, -1, DataType.BOOLEAN);

    static Field of(Expr value) {
      return value instanceof ColumnRead column
          ? new Field(column.slot(), column.column(), value.type())
          : new Field(-1, ((Temporary) value).place(), value.type());
    }
  }

  /**
   * The comparison of a field with values that no row changes, as the condition of a number has it.
   */
  private record Bound(int number, Field field, String operator, List<Expr> values) {}

  private final FrameSet moving;
  private FrameSet padded = FrameSet.NONE;
  private final List<FrameSet> sources = new ArrayList<>();
  private final Map<Field, Expr> fields = new LinkedHashMap<>();
  private final List<Conjunct> numbered = new ArrayList<>();
  private final Map<Conjunct, Bound> bounds = new HashMap<>();
  private final Map<Set<Field>, Conjunct> equalities = new HashMap<>();
  private final Map<List<Object>, Conjunct> inferred = new HashMap<>();

  /** Where each condition stands among the others, since one may guard the next against failing. */
  private final Map<Conjunct, Integer> ranks = new HashMap<>();

  private final Map<Conjunct, List<Conjunct>> expansions = new HashMap<>();

  Rexes(JoinGroup group) {
    this.moving = group.fills();
    findSources(group);
    survey(group);
  }

  private void findSources(JoinGroup group) {
    for (Item item : group.items) {
      if (item instanceof Item.Nested nested) {
        padded = nested.kind == Item.Kind.OUTER ? padded.plus(item.fills()) : padded;
        findSources(nested.group);
      } else {
        sources.add(item.fills());
      }
    }
  }

  private void survey(JoinGroup group) {
    for (Item item : group.items) {
      if (item instanceof Item.Nested nested) {
        survey(nested.group);
      }
    }
    for (Conjunct written : group.conjuncts) {
      fields.putAll(fieldsOf(written.condition));
      List<Conjunct> expanded = Disjunctions.expand(written, sources);
      expansions.put(written, expanded);
      for (Conjunct conjunct : expanded) {
        ranks.put(conjunct, numbered.size());
        numbered.add(conjunct);
      }
    }
  }

  private Map<Field, Expr> fieldsOf(Expr condition) {
    Map<Field, Expr> found = new LinkedHashMap<>();
    Exprs.visit(
        condition,
        node -> {
          if (isMoving(node)) {
            found.putIfAbsent(Field.of(node), node);
          }
        });
    return found;
  }

  private boolean isMoving(Expr value) {
    return Exprs.isField(value) && FrameSet.readBy(value).meets(moving);
  }

  /** The fields of a source that conditions read, and one more, since it must have some. */
  List<Field> fieldsIn(FrameSet source) {
    List<Field> found = Lists.newArrayList(Field.FILLER);
    fields.forEach(
        (field, value) -> {
          if (FrameSet.readBy(value).meets(source)) {
            found.add(field);
          }
        });
    return found;
  }

  /** The conditions, over rows of these fields. */
  List<RexNode> write(List<Conjunct> conjuncts, List<Field> row) {
    List<RexNode> written = new ArrayList<>();
    for (Conjunct given : conjuncts) {
      for (Conjunct conjunct : requireNonNull(expansions.get(given))) {
        written.add(write(conjunct, row));
        for (Expr value : conjunct.strictIn()) {
          if (FrameSet.readBy(value).meets(padded)) {
            written.add(Algebra.notNull(reference(Field.of(value), row)));
          }
        }
      }
    }
    return written;
  }

  private RexNode write(Conjunct conjunct, List<Field> row) {
    int number = requireNonNull(ranks.get(conjunct));
    List<Field> read = List.copyOf(fieldsOf(conjunct.condition).keySet());
    List<RexNode> references = read.stream().map(field -> reference(field, row)).toList();
    Comparison equality = conjunct.equality();
    if (equality != null
        && read.size() == 2
        && isComparedAsItself(equality.left(), equality.comparedAs())
        && isComparedAsItself(equality.right(), equality.comparedAs())) {
      equalities.putIfAbsent(Set.copyOf(read), conjunct);
      return Algebra.equal(references.get(0), references.get(1));
    }
    Bound bound = read.size() == 1 ? bound(number, conjunct.condition) : null;
    if (bound == null) {
      return Algebra.test(number, references);
    }
    bounds.put(conjunct, bound);
    return Algebra.bound(number, references.get(0));
  }

  private static RexNode reference(Field field, List<Field> row) {
    return Algebra.field(row.indexOf(field), field.type);
  }

  private boolean isComparedAsItself(Expr value, DataType type) {
    return isMoving(value) && Restrictions.sameOrder(value.type(), type);
  }

  private @Nullable Bound bound(int number, Expr test) {
    List<Expr> operands = test.operands();
    if (test instanceof Comparison comparison && !Exprs.acceptsNull(comparison)) {
      boolean mirrored = !isMoving(comparison.left());
      return bound(
          number,
          (mirrored ? comparison.operator().mirrored() : comparison.operator()).symbol(),
          mirrored ? Lists.reverse(operands) : operands,
          comparison.comparedAs());
    } else if (test instanceof Between between) {
      return bound(number, "BETWEEN", operands, between.comparedAs());
    }
    return test instanceof InList list ? bound(number, "IN", operands, list.comparedAs()) : null;
  }

  private @Nullable Bound bound(int number, String operator, List<Expr> operands, DataType type) {
    List<Expr> values = operands.subList(1, operands.size());
    boolean steady =
        values.stream()
            .noneMatch(
                value ->
                    Exprs.isVolatile(value)
                        || Exprs.anyNode(
                            value,
                            node ->
                                isMoving(node)
                                    || (node instanceof Subquery query && query.isCorrelated())));
    return steady && isComparedAsItself(operands.get(0), type)
        ? new Bound(number, Field.of(operands.get(0)), operator, values)
        : null;
  }

  /** The conditions of a row expression. A test for null was only written for the rules to see. */
  List<Conjunct> read(RexNode condition, List<Field> row) {
    List<Conjunct> conjuncts = new ArrayList<>();
    for (RexNode node : RelOptUtil.conjunctions(condition)) {
      RexCall call = (RexCall) node;
      if (call.isA(SqlKind.EQUALS)) {
        conjuncts.add(equality(field(call, 0, row), field(call, 1, row)));
      } else if (!call.isA(SqlKind.IS_NOT_NULL)) {
        Conjunct written = numbered.get(Algebra.numberOf(call));
        Bound bound = bounds.get(written);
        conjuncts.add(
            bound == null || bound.field.equals(field(call, 1, row))
                ? written
                : moved(bound, field(call, 1, row)));
      }
    }
    return conjuncts;
  }

  private static Field field(RexCall call, int operand, List<Field> row) {
    return row.get(((RexInputRef) call.getOperands().get(operand)).getIndex());
  }

  private Conjunct equality(Field left, Field right) {
    return equalities.computeIfAbsent(
        Set.of(left, right),
        absent -> new Conjunct(Functions.call("=", value(left), value(right))));
  }

  private Conjunct moved(Bound bound, Field field) {
    return inferred.computeIfAbsent(
        List.of(bound.number, field),
        absent -> {
          List<Expr> operands = Lists.newArrayList(value(field));
          operands.addAll(bound.values);
          Conjunct conjunct = new Conjunct(Functions.call(bound.operator, operands));
          bounds.put(conjunct, new Bound(bound.number, field, bound.operator, bound.values));
          ranks.put(conjunct, bound.number);
          return conjunct;
        });
  }

  private Expr value(Field field) {
    return requireNonNull(fields.get(field));
  }

  /** The conditions in their order, without the equalities of fields that one value fixes. */
  List<Conjunct> needed(List<Conjunct> conjuncts, List<Conjunct> holding) {
    SetMultimap<Field, Integer> fixed = HashMultimap.create();
    for (Conjunct conjunct : holding) {
      Bound bound = bounds.get(conjunct);
      if (bound != null && bound.operator.equals("=")) {
        fixed.put(bound.field, bound.number);
      }
    }
    Set<Conjunct> needed = new LinkedHashSet<>(conjuncts);
    equalities.forEach(
        (sides, equality) -> {
          if (!Collections.disjoint(
              fixed.get(Iterables.get(sides, 0)), fixed.get(Iterables.get(sides, 1)))) {
            needed.remove(equality);
          }
        });
    return needed.stream()
        .sorted(Comparator.comparing(conjunct -> ranks.getOrDefault(conjunct, -1)))
        .toList();
  }
}
