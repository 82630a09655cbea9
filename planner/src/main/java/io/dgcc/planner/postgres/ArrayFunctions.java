package io.dgcc.planner.postgres;

import com.google.common.collect.Streams;
import com.google.common.primitives.Longs;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Untyped;
import io.dgcc.engine.function.Functions;
import io.dgcc.engine.function.apply.Operands;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.Conversions;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Interval;
import io.dgcc.storage.type.Ordering;
import io.dgcc.storage.type.TypeKind;
import io.dgcc.storage.type.Types;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** PostgreSQL's functions on arrays, and those from which the dialect makes sets. */
final class ArrayFunctions {
  private static final DataType INT = DataType.INTEGER;
  private static final DataType TEXTS = DataType.arrayOf(DataType.VARCHAR);

  private ArrayFunctions() {}

  static void addTo(Library library) {
    library.addInternal("ITEM", 2, 2, ArrayFunctions::item);
    library.addInternal("SLICE", 3, 3, ArrayFunctions::slice);
    library.add("ARRAY_LENGTH", 1, 2, call -> bound(call, length -> length));
    library.add("ARRAY_LOWER", 2, 2, call -> bound(call, length -> first(call)));
    library.add("ARRAY_UPPER", 2, 2, call -> bound(call, length -> first(call) + length - 1));
    library.add("ARRAY_TO_STRING", 2, 3, ArrayFunctions::join);
    library.add(
        "STRING_TO_ARRAY STRING_TO_TABLE",
        2,
        2,
        call -> call.lenient(TEXTS, ArrayFunctions::split));
    library.add("ARRAY_POSITION", 2, 2, call -> search(call, true));
    library.add("ARRAY_REMOVE", 2, 2, call -> search(call, false));
    library.add("ARRAY_APPEND", 2, 2, call -> cat(call.with(call.argument(0), single(call, 1, 0))));
    library.add(
        "ARRAY_PREPEND", 2, 2, call -> cat(call.with(single(call, 0, 1), call.argument(1))));
    library.add("ARRAY_CAT", 2, 2, ArrayFunctions::cat);
    library.addInternal("CONTAINS", 2, 2, call -> meet(call, true));
    library.addInternal(
        "CONTAINED_BY", 2, 2, call -> meet(call.with(call.argument(1), call.argument(0)), true));
    library.addInternal("OVERLAP", 2, 2, call -> meet(call, false));
    library.add("GENERATE_SUBSCRIPTS", 2, 2, ArrayFunctions::subscripts);
    library.add("_PG_EXPANDARRAY", 1, 1, ArrayFunctions::expand);
    library.addInternal("FIELD", 2, 2, ArrayFunctions::field);
    library.addInternal("SERIES_STEPS", 2, 3, call -> steps(withInterval(call, 2)));
    library.addInternal("SERIES_VALUE", 3, 3, call -> step(withInterval(call, 1)));
  }

  private static DataType element(Call call, int index) {
    return switch (call.kind(index)) {
      case ARRAY -> call.type(index).elementType();
      case NULL -> DataType.NULL;
      default -> throw call.wrongType(index);
    };
  }

  /** The subscript of the first element. The catalogue's vectors count from 0. */
  private static long first(Call call) {
    return PgType.of(call.type(0)).isVector() ? 0 : 1;
  }

  /** A subscript out of range gives NULL. */
  private static Expr item(Call call) {
    if (call.kind(0) == TypeKind.JSON) {
      return JsonFunctions.field(call);
    }
    long first = first(call);
    return call.taking(call.type(0), INT)
        .strict(
            element(call, 0),
            a -> {
              long place = a.bigint(1) - first;
              return place >= 0 && place < a.array(0).length ? a.array(0)[(int) place] : null;
            });
  }

  private static Expr slice(Call call) {
    long first = first(call);
    return call.taking(call.type(0), INT, INT)
        .strict(
            DataType.arrayOf(element(call, 0)),
            a -> {
              long from = Longs.constrainToRange(a.bigint(1) - first, 0, a.array(0).length);
              long to = Longs.constrainToRange(a.bigint(2) - first + 1, from, a.array(0).length);
              return Arrays.copyOfRange(a.array(0), (int) from, (int) to);
            });
  }

  /** The length along a dimension, or 0 if the array has no such dimension. */
  private static int length(Operands a) {
    long dimension = a.size() > 1 ? a.bigint(1) : 1;
    Object inner = a.get(0);
    for (;
        dimension > 1 && inner instanceof Object[] elements && elements.length > 0;
        dimension--) {
      inner = elements[0];
    }
    return dimension == 1 && inner instanceof Object[] elements ? elements.length : 0;
  }

  private static Expr bound(Call call, LongUnaryOperator ofLength) {
    return call.taking(DataType.arrayOf(element(call, 0)), INT)
        .strict(INT, a -> length(a) == 0 ? null : ofLength.applyAsLong(length(a)));
  }

  private static Expr subscripts(Call call) {
    long first = first(call);
    return call.taking(DataType.arrayOf(element(call, 0)), INT)
        .strict(
            DataType.arrayOf(INT),
            a -> LongStream.range(first, first + length(a)).boxed().toArray());
  }

  private static Expr join(Call call) {
    DataType type = PgValues.innermost(element(call, 0));
    return call.lenient(
        DataType.VARCHAR,
        a -> {
          if (!a.has(0) || !a.has(1)) {
            return null;
          }
          StringJoiner text = new StringJoiner(a.text(1));
          for (Object element : flat(a.array(0), new ArrayList<>())) {
            if (element != null || a.has(2)) {
              text.add(
                  element == null
                      ? a.text(2)
                      : CastFunctions.output(call, element, type, a.frame()));
              Conversions.checkLength(text.length());
            }
          }
          return text.toString();
        });
  }

  @CanIgnoreReturnValue
  private static List<@Nullable Object> flat(
      @Nullable Object[] elements, List<@Nullable Object> all) {
    for (Object element : elements) {
      if (element instanceof Object[] inner) {
        flat(inner, all);
      } else {
        all.add(element);
      }
    }
    return all;
  }

  /** A null separator cuts a text into its characters. */
  private static @Nullable Object split(Operands a) {
    if (!a.has(0) || a.text(0).isEmpty()) {
      return a.has(0) ? new Object[0] : null;
    }
    Stream<String> parts =
        !a.has(1)
            ? a.text(0).codePoints().mapToObj(Character::toString)
            : a.text(1).isEmpty() ? Stream.of(a.text(0)) : Streams.stream(TextFunctions.split(a));
    Object[] elements = parts.limit(Limits.ARRAY_ELEMENTS + 1).toArray();
    Conversions.checkCardinality(elements.length);
    return elements;
  }

  /** The place of a value in an array, or else the array without it. */
  private static Expr search(Call call, boolean place) {
    call.expect(call.argument(1), element(call, 0));
    DataType type = element(call, 0).kind() == TypeKind.NULL ? call.type(1) : element(call, 0);
    Comparator<@Nullable Object> order = Comparator.nullsFirst(Ordering.of(type));
    long first = first(call);
    return call.taking(DataType.arrayOf(type), type)
        .lenient(
            place ? INT : DataType.arrayOf(type),
            a -> {
              if (!a.has(0)) {
                return null;
              }
              List<@Nullable Object> kept = new ArrayList<>();
              for (Object element : a.array(0)) {
                if (order.compare(element, a.nullable(1)) != 0) {
                  kept.add(element);
                } else if (place) {
                  return first + kept.size();
                }
              }
              return place ? null : kept.toArray();
            });
  }

  private static Expr single(Call call, int value, int array) {
    if (call.kind(array) == TypeKind.ARRAY) {
      call.expect(call.argument(value), element(call, array));
    }
    return Functions.call("ARRAY", call.argument(value));
  }

  /** Arrays and single elements, joined. A null array counts as an empty one. */
  static Expr cat(Call call) {
    List<Expr> arrays = new ArrayList<>();
    DataType type = DataType.arrayOf(DataType.NULL);
    for (Expr value : call.arguments()) {
      boolean open = value instanceof Untyped || value.type().kind() == TypeKind.NULL;
      Expr array =
          open || value.type().kind() == TypeKind.ARRAY ? value : Functions.call("ARRAY", value);
      type =
          open
              ? type
              : DataType.arrayOf(Types.common(type.elementType(), array.type().elementType()));
      arrays.add(array);
    }
    DataType[] types = new DataType[arrays.size()];
    Arrays.fill(types, type);
    return call.with(arrays)
        .taking(types)
        .lenient(
            type,
            a -> {
              List<@Nullable Object> all = null;
              for (int i = 0; i < a.size(); i++) {
                if (a.has(i)) {
                  all = all == null ? new ArrayList<>() : all;
                  Collections.addAll(all, a.array(i));
                  Conversions.checkCardinality(all.size());
                }
              }
              return all == null ? null : all.toArray();
            });
  }

  /** Whether the first array has all the elements of the second, or else any. */
  private static Expr meet(Call given, boolean all) {
    Call call = given.alike();
    if (call.kind(0) == TypeKind.JSON) {
      throw DbException.unsupported("A test of whether JSON contains other JSON");
    }
    DataType type =
        Types.common(DataType.arrayOf(element(call, 0)), DataType.arrayOf(element(call, 1)));
    Comparator<Object> order = Ordering.of(PgValues.innermost(type));
    return call.taking(type, type)
        .strict(
            DataType.BOOLEAN,
            a -> {
              Set<Object> held = new TreeSet<>(order);
              flat(a.array(0), new ArrayList<>()).stream()
                  .filter(Objects::nonNull)
                  .forEach(held::add);
              for (Object wanted : flat(a.array(1), new ArrayList<>())) {
                if ((wanted != null && held.contains(wanted)) != all) {
                  return !all;
                }
              }
              return all;
            });
  }

  /** Each element with its place. dgcc has no records, so each pair is an array. */
  private static Expr expand(Call call) {
    if (!element(call, 0).kind().isInteger()) {
      throw DbException.unsupported(
          "_pg_expandarray of other values than integers in a select list");
    }
    return call.strict(
        DataType.arrayOf(DataType.arrayOf(DataType.BIGINT)),
        a ->
            IntStream.range(0, a.array(0).length)
                .mapToObj(i -> new @Nullable Object[] {a.array(0)[i], i + 1L})
                .toArray());
  }

  private static Expr field(Call call) {
    int place = Arrays.asList("X", "N").indexOf(call.literal(1));
    if (call.kind(0) != TypeKind.ARRAY || place < 0) {
      throw DbException.unsupported("A field of a record");
    }
    Expr value = Functions.call("ITEM", call.argument(0), new Constant(INT, place + 1L));
    return place == 0 ? value : Casts.cast(value, INT);
  }

  /** The number of a series' last value, from 0. */
  private static Expr steps(Call call) {
    if (call.size() > 2 && call.kind(2) == TypeKind.INTERVAL) {
      return call.taking(DataType.TIMESTAMP, DataType.TIMESTAMP)
          .strict(DataType.BIGINT, ArrayFunctions::intervals);
    }
    call.arguments().forEach(bound -> call.expect(bound, INT));
    return call.strict(
        DataType.BIGINT,
        a ->
            count(
                a.decimal(1).subtract(a.decimal(0)), a.size() > 2 ? a.decimal(2) : BigDecimal.ONE));
  }

  private static long intervals(Operands a) {
    LocalDateTime from = (LocalDateTime) a.get(0);
    LocalDateTime to = (LocalDateTime) a.get(1);
    Interval step = (Interval) a.get(2);
    if (!step.fields().countsMonths()) {
      BigDecimal micros = BigDecimal.valueOf(ChronoUnit.MICROS.between(from, to));
      return count(micros.movePointRight(3), new BigDecimal(step.amount()));
    }
    long count =
        count(
            BigDecimal.valueOf(ChronoUnit.MONTHS.between(from, to)), new BigDecimal(step.amount()));
    return Integer.signum(to.compareTo(from)) == -step.amount().signum() ? -1 : count;
  }

  private static long count(BigDecimal span, BigDecimal step) {
    if (step.signum() == 0) {
      throw SqlState.ZERO_STEP.error("The step of a series must not be zero");
    }
    return Math.max(-1, span.divide(step, 0, RoundingMode.FLOOR).longValueExact());
  }

  /** The value of a series from its first value, its step and the value's number. */
  /** A series of moments may have its step as a bare string. */
  private static Call withInterval(Call call, int step) {
    if (!call.kind(0).isDateTime() || !(call.literal(step) instanceof String text)) {
      return call;
    }
    Interval interval = PgIntervals.parse(text);
    List<Expr> arguments = new ArrayList<>(call.arguments());
    arguments.set(step, new Constant(DataType.ofValue(interval), interval));
    return call.with(arguments);
  }

  private static Expr step(Call call) {
    boolean moments = call.kind(1) == TypeKind.INTERVAL;
    DataType type =
        moments
            ? call.kind(0) == TypeKind.TIMESTAMP ? DataType.TIMESTAMP : DataType.TIMESTAMP_TZ
            : Types.common(INT, Types.common(call.type(0), call.type(1)));
    call.expect(call.argument(0), type);
    Expr from = Casts.coerce(call.argument(0), moments ? DataType.TIMESTAMP : type);
    return Casts.cast(
        Functions.call("+", from, Functions.call("*", call.argument(1), call.argument(2))), type);
  }
}
