package io.dgcc.planner.query.condition;

import com.google.common.collect.Iterables;
import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.compare.Between;
import io.dgcc.engine.function.compare.Comparison;
import io.dgcc.engine.function.compare.InList;
import io.dgcc.engine.function.compare.Quantified;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.engine.function.convert.Coercion;
import io.dgcc.engine.function.logic.And;
import io.dgcc.engine.function.logic.IsNull;
import io.dgcc.engine.function.logic.Or;
import io.dgcc.engine.function.text.Like;
import io.dgcc.engine.query.access.ColumnRead;
import io.dgcc.engine.query.access.KeyRange.Reach;
import io.dgcc.engine.query.answer.InSubquery;
import io.dgcc.planner.query.condition.Restriction.Kind;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.TypeKind;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Finds the restrictions that a condition implies. */
public final class Restrictions {
  private final List<Restriction> found = new ArrayList<>();
  private final boolean exact;

  private Restrictions(boolean exact) {
    this.exact = exact;
  }

  public static List<Restriction> of(Expr condition) {
    Restrictions restrictions = new Restrictions(!(condition instanceof And));
    restrictions.visit(condition);
    return restrictions.found;
  }

  private void visit(Expr condition) {
    if (condition instanceof Comparison test) {
      compare(test.left(), test.operator(), test.right(), test.comparedAs());
      compare(test.right(), test.operator().mirrored(), test.left(), test.comparedAs());
    } else if (condition instanceof Between test) {
      add(test.value(), Kind.ABOVE, List.of(test.low()), Reach.VALUE, test.comparedAs());
      add(test.value(), Kind.BELOW, List.of(test.high()), Reach.VALUE, test.comparedAs());
    } else if (condition instanceof InList test && !test.items().isEmpty()) {
      Kind kind = test.items().size() == 1 ? Kind.EQUAL : Kind.IN_LIST;
      add(test.value(), kind, test.items(), Reach.VALUE, test.comparedAs());
    } else if (condition instanceof Quantified test
        && !test.all()
        && test.operator() == Comparison.Operator.EQUAL
        && test.array().type().kind() == TypeKind.ARRAY) {
      add(test.value(), Kind.IN_ARRAY, List.of(test.array()), Reach.VALUE, test.comparedAs());
    } else if (condition instanceof InSubquery test && test.operands().size() == 1) {
      Expr members = test.firstColumn();
      add(
          test.operands().get(0),
          Kind.IN_ARRAY,
          List.of(members),
          Reach.VALUE,
          members.type().elementType());
    } else if (condition instanceof IsNull test) {
      List<Expr> none = List.of(new Constant(DataType.NULL, null));
      add(
          test.value(),
          test.negated() ? Kind.NOT_NULL : Kind.NOT_DISTINCT,
          none,
          Reach.VALUE,
          test.value().type());
    } else if (condition instanceof Like test) {
      like(test);
    } else if (condition instanceof And) {
      condition.operands().forEach(this::visit);
    } else if (condition instanceof Or) {
      alternatives(condition.operands());
    }
  }

  private void compare(Expr side, Comparison.Operator operator, Expr value, DataType type) {
    Kind kind =
        switch (operator) {
          case EQUAL -> Kind.EQUAL;
          case NOT_DISTINCT -> Kind.NOT_DISTINCT;
          case GREATER, GREATER_OR_EQUAL -> Kind.ABOVE;
          case LESS, LESS_OR_EQUAL -> Kind.BELOW;
          case NOT_EQUAL, DISTINCT -> null;
        };
    if (kind != null) {
      add(side, kind, List.of(value), operator.holds(0) ? Reach.VALUE : Reach.SHORT_OF_VALUE, type);
    }
  }

  private void add(Expr side, Kind kind, List<Expr> values, Reach reach, DataType comparedAs) {
    Expr bare =
        side instanceof Coercion coercion && side.type().kind() == comparedAs.kind()
            ? coercion.operand()
            : side;
    if (!(bare instanceof ColumnRead column)) {
      return;
    }
    TypeKind own = column.type().kind();
    boolean same = sameOrder(column.type(), comparedAs);
    if (same
        || (own.isInteger() && comparedAs.kind().isNumeric())
        || (own == TypeKind.DATE && comparedAs.kind() == TypeKind.TIMESTAMP)) {
      found.add(
          new Restriction(
              column, kind, values, reach, !same, exact && same, FrameSet.readBy(values)));
    } else if ((kind.fixesValue() || kind.listsValues())
        && ((own == TypeKind.BOOLEAN && comparedAs.kind().isNumeric())
            || (own.isText() && comparedAs.kind().isBinary()))) {
      // A column that converts to a value is what that value converts back to.
      DataType type = kind == Kind.IN_ARRAY ? DataType.arrayOf(column.type()) : column.type();
      List<Expr> keys = values.stream().map(value -> Casts.coerce(value, type)).toList();
      found.add(new Restriction(column, kind, keys, reach, false, false, FrameSet.readBy(keys)));
    }
  }

  /** Whether values of two types are held, ordered and told apart in the same way. */
  public static boolean sameOrder(DataType a, DataType b) {
    TypeKind kind = a.kind();
    TypeKind other = b.kind();
    return (kind.isInteger() && other.isInteger())
        || (kind.isDecimal() && other.isDecimal())
        || (kind.isBinary() && other.isBinary())
        || (kind == other && !kind.hasParts() && a.labels().equals(b.labels()));
  }

  private void like(Like test) {
    if (test.value() instanceof ColumnRead column
        && column.type().kind() == TypeKind.VARCHAR
        && !test.ignoresCase()) {
      Expr prefix = test.prefix();
      if (!(prefix instanceof Constant constant && "".equals(constant.value()))) {
        FrameSet reads = FrameSet.readBy(prefix);
        found.add(
            new Restriction(column, Kind.ABOVE, List.of(prefix), Reach.VALUE, false, false, reads));
        found.add(
            new Restriction(
                column, Kind.BELOW, List.of(prefix), Reach.EXTENSIONS, false, false, reads));
      }
    }
  }

  /** Lists the values of each column that every branch of an OR fixes. */
  private void alternatives(List<Expr> branches) {
    List<List<Restriction>> implied = new ArrayList<>();
    for (Expr branch : branches) {
      List<Restriction> equalities = new ArrayList<>(of(branch));
      equalities.removeIf(
          next -> next.narrows() || (next.kind() != Kind.EQUAL && next.kind() != Kind.IN_LIST));
      if (equalities.isEmpty()) {
        return;
      }
      implied.add(equalities);
    }
    for (Restriction first : implied.get(0)) {
      List<Expr> values = valuesOf(first.column(), implied);
      if (!values.isEmpty()
          && found.stream()
              .noneMatch(known -> known.kind() == Kind.IN_LIST && known.isOn(first.column()))) {
        found.add(
            new Restriction(
                first.column(),
                Kind.IN_LIST,
                values,
                Reach.VALUE,
                false,
                false,
                FrameSet.readBy(values)));
      }
    }
  }

  private static List<Expr> valuesOf(ColumnRead column, List<List<Restriction>> branches) {
    Set<Expr> values = new LinkedHashSet<>();
    for (List<Restriction> branch : branches) {
      Restriction match = Iterables.find(branch, next -> next.isOn(column), null);
      if (match == null) {
        return List.of();
      }
      values.addAll(match.values());
    }
    return List.copyOf(values);
  }
}
