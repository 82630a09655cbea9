package io.dgcc.planner.write;

import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import com.google.common.collect.Streams;
import com.google.common.graph.Traverser;
import com.google.common.primitives.Ints;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.key.Freedom;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.access.ColumnRead;
import io.dgcc.engine.query.access.Probe;
import io.dgcc.engine.write.Addend;
import io.dgcc.engine.write.Assignments;
import io.dgcc.engine.write.Columns;
import io.dgcc.storage.schema.Semantics;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.table.AccessGuard;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.TypeKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Finds whether an UPDATE only adds to one row, so that it commutes with others that do. */
final class AdditionPlanner {
  private final Target target;
  private final Table table;
  private final Operator search;
  private final int slot;
  private final boolean readsOnlyItsRows;

  AdditionPlanner(Target target, Operator search, int slot, boolean readsOnlyItsRows) {
    this.target = target;
    this.table = target.table;
    this.search = search;
    this.slot = slot;
    this.readsOnlyItsRows = readsOnlyItsRows;
  }

  /** The SET list. It tells the statement's key that the list commutes, or why it does not. */
  Assignments plan(Map<Integer, Expr> assigned) {
    List<Addend> addends = new ArrayList<>();
    List<Integer> added = new ArrayList<>();
    assigned.forEach(
        (column, value) -> {
          if (table.rows().type(column).kind().isNumeric() && split(value, column, addends)) {
            added.add(column);
          }
        });
    // The first format's digest depends on the order of additions.
    if (added.isEmpty() || target.scope.catalog().semantics() == Semantics.V1) {
      return new Assignments(assigned);
    }

    String obstacle =
        added.size() < assigned.size()
            ? "the statement also sets "
                + name(Sets.difference(assigned.keySet(), Set.copyOf(added)).iterator().next())
            : obstacle(Ints.toArray(added), addends);
    Freedom adds = addends.size() > added.size() ? Freedom.ADDS_IN_STEPS : Freedom.ADDS;
    target.scope.free(table.conflictId(), obstacle == null ? adds : new Freedom.None(obstacle));
    return obstacle == null ? new Assignments(assigned, addends) : new Assignments(assigned);
  }

  /** Lists what a value adds to the column, if it is the column with something added. */
  private boolean split(Expr value, int column, List<Addend> addends) {
    List<Addend> found = new ArrayList<>();
    Expr rest = value;
    while (!isRead(rest, read -> read == column)) {
      List<Expr> operands = rest.operands();
      int base = Iterables.indexOf(operands, operand -> reads(operand, read -> read == column));
      if (base < 0 || rest.signInSum(base) <= 0) {
        return false;
      }
      for (int other = 0; other < operands.size(); other++) {
        if (other != base) {
          found.add(
              new Addend(
                  column,
                  table.rows().type(column),
                  operands.get(other),
                  rest.signInSum(other) < 0));
        }
      }
      rest = operands.get(base);
    }
    addends.addAll(found);
    return !found.isEmpty();
  }

  private @Nullable String obstacle(int[] columns, List<Addend> addends) {
    for (Addend addend : addends) {
      DataType from = addend.amount().type();
      if (!isExact(addend.type())) {
        return name(addend.column()) + " is not an integer or a DECIMAL";
      } else if (!isExact(from)
          || (!from.kind().isInteger()
              && (addend.type().kind().isInteger() || from.scale() > addend.type().scale()))) {
        return "the sum is rounded to fit " + name(addend.column());
      } else if (any(addend.amount(), part -> part.dependency() != Expr.Dependency.NONE)) {
        return "the amount is not made of variables and constants";
      }
    }

    if (!(search instanceof Probe probe) || !probe.index().isPrimary()) {
      return "the row is not found by its whole primary key";
    } else if (!readsOnlyItsRows) {
      return "the statement has a subquery or calls a function";
    } else if (probe.expressions().stream()
        .anyMatch(input -> reads(input, read -> Ints.contains(columns, read)))) {
      return "the WHERE reads the column";
    }
    return observer(columns);
  }

  /** What of the table or the statement would see each value that the columns pass through. */
  private @Nullable String observer(int[] columns) {
    TableSpec spec = table.spec();
    for (TableSpec.Check check : spec.allChecks()) {
      if (Columns.overlap(spec.indexesOf(check.columns()), columns)) {
        return "the CHECK " + check.name() + " reads the column";
      }
    }
    if (table.indexes().stream().anyMatch(index -> Columns.overlap(index.columns(), columns))
        || spec.foreignKeys().stream()
            .anyMatch(key -> Columns.overlap(spec.indexesOf(key.columns()), columns))) {
      return "an index or a foreign key has the column";
    } else if (target.rules.of(table).firesOnUpdate(columns)) {
      return "the statement fires a trigger";
    } else if (!target.rules.of(table).updatesInPlace(columns)) {
      return spec.columns().stream().anyMatch(column -> column.effectiveOnUpdate() != null)
          ? "a column of the table has ON UPDATE"
          : "a computed column changes with it";
    } else if (target.reportsRows) {
      return "the statement's rows are read";
    }
    return table.rows().width() > AccessGuard.DISTINCT_COLUMNS
        ? "the table has more than " + AccessGuard.DISTINCT_COLUMNS + " columns"
        : null;
  }

  private static boolean isExact(DataType type) {
    return type.kind().isInteger() || type.kind() == TypeKind.DECIMAL;
  }

  private boolean isRead(Expr expression, IntPredicate column) {
    return expression instanceof ColumnRead read
        && read.slot() == slot
        && column.test(read.column());
  }

  private boolean reads(Expr expression, IntPredicate column) {
    return any(expression, part -> isRead(part, column));
  }

  private static boolean any(Expr expression, Predicate<Expr> test) {
    return Streams.stream(Traverser.forGraph(Expr::operands).depthFirstPreOrder(expression))
        .anyMatch(test);
  }

  private String name(int column) {
    return target.column(column).name();
  }
}
