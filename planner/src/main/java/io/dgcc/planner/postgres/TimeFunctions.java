package io.dgcc.planner.postgres;

import com.google.common.collect.Lists;
import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.Functions;
import io.dgcc.engine.function.apply.Moments;
import io.dgcc.engine.function.apply.Operands;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Interval;
import io.dgcc.storage.type.Nanos;
import io.dgcc.storage.type.TypeKind;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.function.Function;

/**
 * PostgreSQL's functions on dates and times. A timestamp with a zone keeps its own offset in dgcc,
 * where PostgreSQL takes it apart in the connection's zone.
 */
final class TimeFunctions {
  private static final DataType SECONDS = DataType.decimal(24, 6);

  private TimeFunctions() {}

  static void addTo(Library library) {
    library.add("NOW TRANSACTION_TIMESTAMP", 0, 0, call -> call.own("CURRENT_TIMESTAMP"));
    library.addInternal("PLUS", 2, 2, call -> sum(widened(call), "+"));
    library.addInternal("SUBTRACT", 2, 2, TimeFunctions::subtract);
    library.addInternal("AT_ZONE", 2, 2, TimeFunctions::atZone);
    library.add("TIMEZONE", 2, 2, call -> atZone(call.with(call.argument(1), call.argument(0))));
    library.add("EXTRACT", 2, 2, TimeFunctions::extract);
    library.add(
        "DATE_PART",
        2,
        2,
        call -> ofField(call, known -> Casts.cast(extract(known), DataType.DOUBLE)));
    library.add("DATE_TRUNC", 2, 2, call -> ofField(call, TimeFunctions::truncate));
    library.add(
        "TO_CHAR",
        2,
        2,
        call -> call.with(local(call, call.argument(0)), call.argument(1)).own("TO_CHAR"));
    library.add("TO_DATE", 2, 2, call -> Casts.cast(call.own("TO_DATE"), DataType.DATE));
    library.add("TO_TIMESTAMP", 1, 2, TimeFunctions::toTimestamp);
    library.add(
        "MAKE_DATE",
        3,
        3,
        call ->
            call.taking(DataType.INTEGER, DataType.INTEGER, DataType.INTEGER)
                .strict(
                    DataType.DATE, a -> LocalDate.of(a.integer(0), a.integer(1), a.integer(2))));
  }

  /** A date and an interval make a timestamp, where dgcc would drop the hours. */
  private static Call widened(Call call) {
    if (call.kind(0) != TypeKind.INTERVAL && call.kind(1) != TypeKind.INTERVAL) {
      return call.alike();
    }
    call.arguments().forEach(value -> call.expect(value, DataType.TIMESTAMP_TZ));
    return call.with(
        Lists.transform(
            call.arguments(),
            value ->
                value.type().kind() == TypeKind.DATE
                    ? Casts.cast(value, DataType.TIMESTAMP)
                    : value));
  }

  private static Expr subtract(Call given) {
    Call call = widened(given);
    if (call.kind(0).isDateTime() && call.literal(1) instanceof String) {
      call = call.taking(call.type(0), call.type(0));
    }
    return call.kind(0) == TypeKind.DATE && call.kind(1) == TypeKind.DATE
        ? Casts.cast(
            Functions.call("DATEDIFF", word("DAY"), call.argument(1), call.argument(0)),
            DataType.INTEGER)
        : sum(call, "-");
  }

  /** Months and days are added on the connection's calendar, whatever offset a timestamp has. */
  private static Expr sum(Call call, String operator) {
    if (call.kind(0) != TypeKind.TIMESTAMP_TZ || call.kind(1) != TypeKind.INTERVAL) {
      return call.own(operator);
    }
    return call.strict(
        DataType.TIMESTAMP_TZ,
        a -> {
          Interval span = (Interval) a.get(1);
          BigInteger amount = operator.equals("-") ? span.amount().negate() : span.amount();
          ZonedDateTime start = ((OffsetDateTime) a.get(0)).atZoneSameInstant(a.frame().zone());
          if (span.fields().countsMonths()) {
            return start.plusMonths(amount.longValueExact()).toOffsetDateTime();
          }
          BigInteger[] days = amount.divideAndRemainder(BigInteger.valueOf(Nanos.DAY));
          ChronoUnit day = span.fields().first() == Nanos.DAY ? ChronoUnit.DAYS : ChronoUnit.HOURS;
          long count =
              Math.multiplyExact(days[0].longValueExact(), day == ChronoUnit.DAYS ? 1 : 24);
          return start.plus(count, day).plusNanos(days[1].longValue()).toOffsetDateTime();
        });
  }

  private static Expr word(String text) {
    return new Constant(DataType.VARCHAR, text);
  }

  private static Expr atZone(Call call) {
    if (call.kind(0) == TypeKind.TIMESTAMP) {
      return call.strict(
          DataType.TIMESTAMP_TZ,
          a ->
              ((LocalDateTime) a.get(0))
                  .atZone(zone(a))
                  .withLaterOffsetAtOverlap()
                  .toOffsetDateTime());
    } else if (call.kind(0).isTimeOfDay()) {
      throw DbException.unsupported("A time of day AT TIME ZONE");
    }
    return call.taking(DataType.TIMESTAMP_TZ)
        .strict(
            DataType.TIMESTAMP,
            a -> ((OffsetDateTime) a.get(0)).atZoneSameInstant(zone(a)).toLocalDateTime());
  }

  /** PostgreSQL reads an offset here as POSIX does, so that its sign is turned round. */
  private static ZoneId zone(Operands a) {
    String name = a.text(1);
    if (name.matches("(?i)(utc|gmt)?[-+]\\d.*")) {
      ZoneOffset offset = Moments.zone(a, 1).getRules().getOffset(Instant.EPOCH);
      return ZoneOffset.ofTotalSeconds(-offset.getTotalSeconds());
    }
    return name.equalsIgnoreCase("UTC") ? ZoneOffset.UTC : Moments.zone(a, 1);
  }

  /**
   * A field that is no literal has its node built for each value. Any field gives the same type.
   */
  private static Expr ofField(Call call, Function<Call, Expr> builder) {
    if (call.literal(0) instanceof String) {
      return builder.apply(call);
    }
    DataType type = builder.apply(call.with(word("HOUR"), call.argument(1))).type();
    return call.strict(
        type,
        a ->
            builder
                .apply(call.with(word(a.text(0)), new Constant(call.type(1), a.get(1))))
                .eval(a.frame()));
  }

  private static String field(Call call) {
    if (!(call.literal(0) instanceof String field)) {
      throw DbException.unsupported("A field of " + call.name() + " that is not a literal");
    }
    return field.toUpperCase(Locale.ROOT).replaceFirst("S$", "");
  }

  private static Expr local(Call call, Expr value) {
    return value.type().kind() == TypeKind.TIMESTAMP_TZ
        ? call.with(value).strict(DataType.TIMESTAMP, a -> inZone(a).toLocalDateTime())
        : value;
  }

  private static OffsetDateTime inZone(Operands a) {
    return ((OffsetDateTime) a.get(0)).atZoneSameInstant(a.frame().zone()).toOffsetDateTime();
  }

  private static Expr extract(Call call) {
    String field = field(call);
    call.expect(call.argument(1), DataType.TIMESTAMP_TZ);
    Expr local = local(call, call.argument(1));
    DataType whole = DataType.decimal(DataType.BIGINT.decimalPrecision(), 0);
    return switch (field) {
      case "EPOCH" ->
          Casts.cast(
              part("EPOCH", call.argument(1)), call.kind(1) == TypeKind.DATE ? whole : SECONDS);
      case "SECOND", "MILLISECOND", "MICROSECOND" -> {
        int scale = field.equals("SECOND") ? 6 : field.equals("MILLISECOND") ? 3 : 0;
        yield call.with(part("SECOND", local), part("MICROSECOND", local))
            .strict(
                DataType.decimal(whole.precision(), scale),
                a -> BigDecimal.valueOf(a.bigint(0) * 1_000_000 + a.bigint(1), scale));
      }
      case "DOW" ->
          Casts.cast(
              Functions.call("%", part("ISODOW", local), new Constant(DataType.INTEGER, 7L)),
              whole);
      case "TIMEZONE" ->
          call.with(Casts.coerce(call.argument(1), DataType.TIMESTAMP_TZ))
              .strict(whole, a -> BigDecimal.valueOf(inZone(a).getOffset().getTotalSeconds()));
      default -> Casts.cast(part(field.equals("WEEK") ? "ISO_WEEK" : field, local), whole);
    };
  }

  private static Expr part(String field, Expr value) {
    return Functions.call("EXTRACT", word(field), value);
  }

  private static Expr truncate(Call call) {
    Expr field = word(field(call).equals("WEEK") ? "ISO_WEEK" : field(call));
    Expr value = call.argument(1);
    call.expect(value, DataType.TIMESTAMP_TZ);
    if (call.kind(1) == TypeKind.TIMESTAMP) {
      return Functions.call("DATE_TRUNC", field, value);
    }
    Expr local = local(call, Casts.coerce(value, DataType.TIMESTAMP_TZ));
    return Casts.cast(Functions.call("DATE_TRUNC", field, local), DataType.TIMESTAMP_TZ);
  }

  private static Expr toTimestamp(Call call) {
    if (call.size() > 1) {
      return Casts.cast(call.own("TO_TIMESTAMP"), DataType.TIMESTAMP_TZ);
    }
    call.expect(call.argument(0), DataType.DOUBLE);
    return call.with(Casts.cast(call.argument(0), SECONDS))
        .strict(
            DataType.TIMESTAMP_TZ,
            a ->
                Instant.EPOCH
                    .plus(a.decimal(0).unscaledValue().longValueExact(), ChronoUnit.MICROS)
                    .atOffset(ZoneOffset.UTC));
  }
}
