package io.dgcc.planner.query.condition;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.Functions;
import io.dgcc.engine.function.compare.Comparison;
import io.dgcc.engine.function.compare.InList;
import io.dgcc.engine.function.logic.And;
import io.dgcc.engine.function.logic.Not;
import io.dgcc.engine.function.logic.Or;
import io.dgcc.engine.function.text.Like;
import io.dgcc.engine.query.Temporary;
import io.dgcc.engine.query.access.ColumnRead;
import io.dgcc.engine.query.access.KeyRange;
import io.dgcc.engine.query.join.EarlyTest;
import io.dgcc.planner.query.condition.Restriction.Kind;
import io.dgcc.planner.statistics.Estimates;
import io.dgcc.storage.type.DataType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Estimates what share of rows meets conditions. Different columns are taken as independent. */
public final class Selectivity {
  private static final double OF_EQUALITY = 0.1;
  private static final double LEAST_SHARE = 1e-30;
  private static final double OF_PATTERN = 0.1;
  private static final double OF_OTHERS = 0.4;
  private static final double ARRAY_ELEMENTS = 10;

  /** A longer list is taken to have the values of its first few throughout. */
  private static final int MOST_LOOKED_AT = 8;

  public final Estimates estimates;

  public Selectivity(Estimates estimates) {
    this.estimates = estimates;
  }

  /** How many different values these have together, in so many rows. */
  public double distinct(List<Expr> values, double rows) {
    Map<Integer, List<ColumnRead>> bySlot = new LinkedHashMap<>();
    double count = 1;
    for (Expr value : values) {
      if (Exprs.uncoerced(value) instanceof ColumnRead column) {
        bySlot.computeIfAbsent(column.slot(), absent -> new ArrayList<>()).add(column);
      } else if (!Exprs.isKnownEarly(value)) {
        count *= Math.max(1, rows * OF_EQUALITY);
      }
    }
    for (List<ColumnRead> columns : bySlot.values()) {
      count *= distinct(columns);
    }
    return Math.min(count, rows);
  }

  private double distinct(List<ColumnRead> columns) {
    return estimates.distinct(columns.get(0).table(), Lists.transform(columns, ColumnRead::column));
  }

  /**
   * The share of a source's rows that meets the conditions, for one row of those before it.
   *
   * @param derivedRows how many rows the source has if it is a query, whose values have no
   *     statistics
   */
  public double of(List<Conjunct> conjuncts, FrameSet source, double derivedRows) {
    Map<Integer, List<Restriction>> bySlot = new LinkedHashMap<>();
    double share = 1;
    for (Conjunct conjunct : conjuncts) {
      List<Restriction> plain = plain(conjunct.condition, conjunct.restrictions, source);
      plain.forEach(
          next ->
              bySlot.computeIfAbsent(next.column().slot(), absent -> new ArrayList<>()).add(next));
      if (plain.isEmpty() && conjunct.equality() != null) {
        share /= Math.max(1 / OF_EQUALITY, joinedValues(conjunct.condition, source, derivedRows));
      } else if (plain.isEmpty()) {
        share *= Math.min(1, of(conjunct.condition, source) / of(conjunct.implied, source, 0));
      }
    }
    for (List<Restriction> restrictions : bySlot.values()) {
      share *= ofRestrictions(restrictions);
    }
    return Math.max(share, LEAST_SHARE);
  }

  /**
   * How many values the richer side of an equality has, or none unless both vary. An expression is
   * taken to keep the values of its columns apart.
   */
  private double joinedValues(Expr equality, FrameSet source, double derivedRows) {
    double most = 0;
    for (Expr side : equality.operands()) {
      List<Expr> fields = new ArrayList<>();
      Exprs.visit(side, fields::add);
      fields.removeIf(node -> !Exprs.isField(node));
      if (fields.isEmpty()) {
        return 0;
      } else if (fields.removeIf(Temporary.class::isInstance)
          && FrameSet.readBy(side).meets(source)) {
        most = Math.max(most, derivedRows);
      }
      most = Math.max(most, distinct(fields, Double.POSITIVE_INFINITY));
    }
    return most;
  }

  /** The restrictions on one column that say all that a condition does; the source's if it can. */
  private static List<Restriction> plain(
      Expr condition, List<Restriction> restrictions, FrameSet source) {
    if (condition instanceof And || condition instanceof Or || condition instanceof Like) {
      return List.of();
    }
    List<Restriction> plain = new ArrayList<>(restrictions);
    plain.removeIf(next -> next.reads().meets(FrameSet.ofSlot(next.column().slot())));
    if (plain.size() == 2 && condition instanceof Comparison) {
      plain.remove(FrameSet.ofSlot(plain.get(0).column().slot()).meets(source) ? 1 : 0);
    }
    return plain;
  }

  private double of(Expr condition, FrameSet source) {
    List<Expr> operands = condition.operands();
    if (condition instanceof Or) {
      int counted = Math.min(operands.size(), 4 * MOST_LOOKED_AT);
      double sum = 0;
      for (Expr branch : operands.subList(0, counted)) {
        sum += of(Conjunct.split(branch), source, 0) * (1 - sum);
      }
      return Math.min(1, sum * operands.size() / counted);
    } else if (condition instanceof EarlyTest) {
      return of(Conjunct.split(operands.get(0)), source, 0);
    } else if (condition instanceof EarlyTest.Retest) {
      return 1;
    } else if (condition instanceof Not) {
      return Math.max(OF_EQUALITY, 1 - of(Conjunct.split(operands.get(0)), source, 0));
    } else if (condition instanceof Like) {
      return Math.min(OF_PATTERN, ofRestrictions(Restrictions.of(condition)));
    } else if (condition instanceof InList) {
      return Math.min(OF_OTHERS, OF_EQUALITY * Math.max(1, operands.size() - 1));
    } else if (condition instanceof Comparison test) {
      return switch (test.operator()) {
        case EQUAL, NOT_DISTINCT -> OF_EQUALITY;
        case NOT_EQUAL, DISTINCT -> 1 - OF_EQUALITY;
        default -> OF_OTHERS;
      };
    }
    return OF_OTHERS;
  }

  /** The share of one table's rows. A column counts once, by its most useful restriction. */
  public double ofRestrictions(List<Restriction> restrictions) {
    Map<Integer, List<Restriction>> byColumn = new LinkedHashMap<>();
    for (Restriction next : restrictions) {
      byColumn.computeIfAbsent(next.column().column(), absent -> new ArrayList<>()).add(next);
    }
    Map<Integer, List<Restriction>> byPartner = new LinkedHashMap<>();
    double share = 1;
    for (List<Restriction> ofColumn : byColumn.values()) {
      Restriction best =
          Collections.min(
              ofColumn,
              Comparator.comparing(Restriction::kind).thenComparing(next -> partner(next) != null));
      ColumnRead partner = partner(best);
      if (best.kind() == Kind.ABOVE || best.kind() == Kind.BELOW) {
        share *= ofRange(best.column(), ofColumn);
      } else if (best.kind() == Kind.NOT_NULL || isNullTest(best)) {
        double nulls = estimates.nullShare(best.column().table(), best.column().column());
        share *= best.kind() == Kind.NOT_NULL ? 1 - nulls : nulls;
      } else {
        byPartner
            .computeIfAbsent(partner == null ? -1 : partner.slot(), absent -> new ArrayList<>())
            .add(best);
      }
    }
    for (List<Restriction> equalities : byPartner.values()) {
      share *= partner(equalities.get(0)) == null ? ofValues(equalities) : ofJoin(equalities);
    }
    return share;
  }

  private static boolean isNullTest(Restriction restriction) {
    return restriction.kind() == Kind.NOT_DISTINCT
        && restriction.value() instanceof Constant constant
        && constant.value() == null;
  }

  /** The other table's column that a restriction's must equal. */
  private static @Nullable ColumnRead partner(Restriction restriction) {
    return restriction.kind().fixesValue()
            && Exprs.uncoerced(restriction.value()) instanceof ColumnRead column
        ? column
        : null;
  }

  /** Each value of the side that has fewer is taken to be among the other's. */
  private double ofJoin(List<Restriction> equalities) {
    return 1
        / Math.max(
            distinct(Lists.transform(equalities, Restriction::column)),
            distinct(Lists.transform(equalities, next -> requireNonNull(partner(next)))));
  }

  /** Columns that go together have fewer values than their own counts would give. */
  private double ofValues(List<Restriction> equalities) {
    double share = 1;
    double apart = 1;
    double least = 1;
    for (Restriction next : equalities) {
      double own = Math.min(1, ofValue(next));
      least = Math.min(least, own);
      share *= own;
      apart *= distinct(List.of(next.column()));
    }
    return Math.min(
        least, share * apart / distinct(Lists.transform(equalities, Restriction::column)));
  }

  private double ofValue(Restriction equality) {
    ColumnRead column = equality.column();
    if (equality.kind() == Kind.IN_ARRAY) {
      return listed(equality) / distinct(List.of(column));
    }
    List<Expr> values = equality.values();
    int counted = Math.min(values.size(), MOST_LOOKED_AT);
    double sum = 0;
    for (Expr value : values.subList(0, counted)) {
      sum += estimates.shareEqualTo(column.table(), column.column(), equality.asKey(value));
    }
    return sum * values.size() / counted;
  }

  /** How many values a restriction lists. */
  public double listed(Restriction part) {
    if (part.kind() == Kind.EACH_VALUE) {
      return distinct(List.of(part.column()));
    }
    return part.kind() == Kind.IN_ARRAY
        ? estimates.count(part.value(), ARRAY_ELEMENTS)
        : part.values().size();
  }

  private double ofRange(ColumnRead column, List<Restriction> restrictions) {
    Expr low = null;
    Expr high = null;
    for (Restriction next : restrictions) {
      if (next.kind() == Kind.ABOVE && low == null) {
        low = next.asKey(next.value());
      } else if (next.kind() == Kind.BELOW && high == null) {
        high =
            next.reach() == KeyRange.Reach.EXTENSIONS
                ? Functions.call(
                    "||",
                    next.value(),
                    new Constant(DataType.VARCHAR, String.valueOf(Character.MAX_VALUE)))
                : next.asKey(next.value());
      }
    }
    return estimates.shareWithin(column.table(), column.column(), low, high);
  }
}
