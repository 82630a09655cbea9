package io.dgcc.engine.function.array;

import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.apply.Application;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.RowValue;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Making a row value, and reading its fields. */
public final class RowOperators {
  private RowOperators() {}

  public static Expr construct(Application call) {

    return call.lenient(
        DataType.rowOf(call.operands().stream().map(Expr::type).toList()),
        a -> {
          @Nullable Object[] fields = new Object[a.size()];
          Arrays.setAll(fields, a::nullable);
          return new RowValue(fields);
        });
  }

  /** The field that the second operand names. */
  public static Expr named(Application call) {
    Object name = call.operand(1) instanceof Constant constant ? constant.value() : null;
    int place = call.type(0).labels().indexOf(name);
    if (place < 0) {
      throw SqlState.COLUMN_NOT_FOUND.error("Field \"" + name + "\" not found in " + call.type(0));
    }
    return field(call.operand(0), place);
  }

  /** Each field of a row, or null if the row is. */
  public static List<Expr> fields(Expr row) {
    return IntStream.range(0, row.type().fields().size())
        .mapToObj(place -> field(row, place))
        .toList();
  }

  private static Expr field(Expr row, int place) {
    return new Application("FIELD OF", List.of(row))
        .strict(row.type().fields().get(place), a -> ((RowValue) a.get(0)).fields()[place]);
  }

  /** IS NULL holds if all the fields are null, and IS NOT NULL if none is. */
  public static Expr isNull(Application call, boolean not) {
    return call.lenient(
        DataType.BOOLEAN,
        a ->
            a.has(0)
                ? Arrays.stream(((RowValue) a.get(0)).fields())
                    .allMatch(not ? Objects::nonNull : Objects::isNull)
                : !not);
  }
}
