package io.dgcc.engine.aggregate;

import com.google.common.collect.Iterables;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.engine.query.Tuple;
import io.dgcc.engine.query.sort.SortKey;
import io.dgcc.storage.type.DataType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The rank that one more row would have among those of a group. */
final class HypotheticalRank extends Accumulator {
  enum Kind {
    RANK,
    DENSE_RANK,
    PERCENT_RANK,
    CUME_DIST
  }

  private final Kind kind;
  private final GroupArguments sought;
  private final Tuple values;
  private final Comparator<@Nullable Object[]> order;
  private final Set<Object> distinctBefore = new HashSet<>();
  private long rows;
  private long before;
  private long peers;

  private HypotheticalRank(
      Kind kind, Tuple sought, Tuple values, Comparator<@Nullable Object[]> order) {
    this.kind = kind;
    this.sought = new GroupArguments(kind.name(), sought);
    this.values = values;
    this.order = order;
  }

  static Aggregate of(Kind kind, List<Expr> arguments, List<Expr> sortedBy, List<SortKey> keys) {
    List<Expr> sought = new ArrayList<>();
    List<Expr> values = new ArrayList<>();
    for (int i = 0; i < arguments.size(); i++) {
      DataType type = Casts.comparedAs(arguments.get(i), sortedBy.get(i).type());
      sought.add(Casts.coerce(arguments.get(i), type));
      values.add(Casts.coerce(sortedBy.get(i), type));
    }
    Tuple soughtRow = new Tuple(sought);
    Tuple row = new Tuple(values);
    Comparator<@Nullable Object[]> order = SortKey.order(keys, values);
    return new Aggregate(
        kind == Kind.RANK || kind == Kind.DENSE_RANK ? DataType.BIGINT : DataType.DOUBLE,
        () -> new HypotheticalRank(kind, soughtRow, row, order),
        Aggregate.eachRow(Iterables.concat(sought, values)));
  }

  @Override
  void accept(Object any, Frame frame) {
    @Nullable Object[] row = values.eval(frame);
    int side = order.compare(row, sought.read(frame));
    rows++;
    peers += side == 0 ? 1 : 0;
    if (side < 0) {
      before++;
      if (kind == Kind.DENSE_RANK && distinctBefore.add(values.key(row))) {
        frame.retain(row);
      }
    }
  }

  @Override
  public Object result() {
    return switch (kind) {
      case RANK -> before + 1;
      case DENSE_RANK -> distinctBefore.size() + 1L;
      case PERCENT_RANK -> before / Math.max(1.0, (double) rows);
      case CUME_DIST -> (before + peers + 1) / (rows + 1.0);
    };
  }
}
