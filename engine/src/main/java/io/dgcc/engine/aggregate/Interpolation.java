package io.dgcc.engine.aggregate;

import io.dgcc.storage.type.Interval;
import io.dgcc.storage.type.Numbers;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import org.jspecify.annotations.Nullable;

/** The value that lies some part of the way from one to another. Times are cut to nanoseconds. */
final class Interpolation {
  private static final BigInteger SECOND = BigInteger.valueOf(1_000_000_000);
  private static final long DAY_SECONDS = 86_400;

  private Interpolation() {}

  /** The value, or null for a type that has none between two others. */
  static @Nullable Object between(Object from, Object to, BigDecimal part) {
    if (from instanceof BigDecimal a && to instanceof BigDecimal b) {
      return Numbers.decimal(mix(a, b, part));
    } else if (from instanceof Interval a && to instanceof Interval b) {
      return new Interval(
          a.fields(),
          mix(new BigDecimal(a.amount()), new BigDecimal(b.amount()), part).toBigInteger());
    } else if (from instanceof LocalDate a && to instanceof LocalDate b) {
      return LocalDate.ofEpochDay(mix(a.toEpochDay(), b.toEpochDay(), part).longValue());
    } else if (from instanceof LocalTime a && to instanceof LocalTime b) {
      return LocalTime.ofNanoOfDay(mix(a.toNanoOfDay(), b.toNanoOfDay(), part).longValue());
    } else if (from instanceof LocalDateTime a && to instanceof LocalDateTime b) {
      return ofNanos(mix(nanos(a), nanos(b), part));
    } else if (from instanceof OffsetDateTime a && to instanceof OffsetDateTime b) {
      return zoned(a, b, part);
    } else if (from instanceof OffsetTime a && to instanceof OffsetTime b) {
      OffsetDateTime time = zoned(a.atDate(LocalDate.EPOCH), b.atDate(LocalDate.EPOCH), part);
      // A time that has left its day by a fraction of a second is the same in the next zone.
      int days =
          (int) Math.floorDiv(time.toLocalDateTime().toEpochSecond(ZoneOffset.UTC), DAY_SECONDS);
      return time.withOffsetSameInstant(
              ZoneOffset.ofTotalSeconds(time.getOffset().getTotalSeconds() - days))
          .toOffsetTime();
    }
    return null;
  }

  /**
   * As in H2, the clocks and the offsets are mixed apart, and the offset's fraction goes to the
   * clock.
   */
  private static OffsetDateTime zoned(OffsetDateTime a, OffsetDateTime b, BigDecimal part) {
    BigDecimal offset = mix(a.getOffset().getTotalSeconds(), b.getOffset().getTotalSeconds(), part);
    BigDecimal fraction = offset.remainder(BigDecimal.ONE).multiply(new BigDecimal(SECOND));
    return ofNanos(mix(nanos(a.toLocalDateTime()), nanos(b.toLocalDateTime()), part).add(fraction))
        .atOffset(ZoneOffset.ofTotalSeconds(offset.intValue()));
  }

  private static BigDecimal nanos(LocalDateTime time) {
    return new BigDecimal(
        BigInteger.valueOf(time.toEpochSecond(ZoneOffset.UTC))
            .multiply(SECOND)
            .add(BigInteger.valueOf(time.getLong(ChronoField.NANO_OF_SECOND))));
  }

  private static LocalDateTime ofNanos(BigDecimal nanos) {
    BigInteger whole = nanos.toBigInteger();
    BigInteger fraction = whole.mod(SECOND);
    return LocalDateTime.ofEpochSecond(
        whole.subtract(fraction).divide(SECOND).longValue(), fraction.intValue(), ZoneOffset.UTC);
  }

  private static BigDecimal mix(long a, long b, BigDecimal part) {
    return mix(BigDecimal.valueOf(a), BigDecimal.valueOf(b), part);
  }

  private static BigDecimal mix(BigDecimal a, BigDecimal b, BigDecimal part) {
    return a.multiply(BigDecimal.ONE.subtract(part)).add(b.multiply(part));
  }
}
