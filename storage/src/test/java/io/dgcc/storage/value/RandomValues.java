package io.dgcc.storage.value;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import io.dgcc.storage.type.Conversions;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Interval;
import io.dgcc.storage.type.IntervalFields;
import io.dgcc.storage.type.TypeKind;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Random;
import java.util.UUID;

/** Seeded values of every column type, with the edges of each encoding among them. */
public final class RandomValues {
  public static final ImmutableList<DataType> INDEXABLE =
      ImmutableList.of(
          DataType.BOOLEAN,
          DataType.BIGINT,
          DataType.decimal(30, 2),
          DataType.DECFLOAT,
          DataType.REAL,
          DataType.DOUBLE,
          ofKind(TypeKind.CHAR),
          DataType.VARCHAR,
          ofKind(TypeKind.VARCHAR_IGNORECASE),
          DataType.VARBINARY,
          DataType.DATE,
          DataType.TIME,
          DataType.TIME_TZ,
          DataType.JSON,
          DataType.interval(IntervalFields.DAY_TO_SECOND),
          DataType.TIMESTAMP,
          DataType.TIMESTAMP_TZ,
          ofKind(TypeKind.UUID),
          new DataType(TypeKind.ENUM, 9, 0, null, ImmutableList.of("z", "a long one", "m")));

  private static final String NARROW = "\0 aAbB~\177\u00e9\u00ff";
  private static final String WIDE = NARROW + "\u0130\u0131\u20ac\uffff\ud800";

  private RandomValues() {}

  private static DataType ofKind(TypeKind kind) {
    return new DataType(kind, 100_000, 0, null, ImmutableList.of());
  }

  public static Object of(DataType type, Random random) {
    return switch (type.kind()) {
      case BOOLEAN -> random.nextBoolean();
      case BIGINT -> number(random);
      case DECIMAL ->
          BigDecimal.valueOf(number(random), 2)
              .multiply(BigDecimal.valueOf(1 + random.nextInt(2) * 999));
      case DECFLOAT ->
          BigDecimal.valueOf(number(random), random.nextInt(600) - 300).stripTrailingZeros();
      case REAL -> Float.intBitsToFloat((int) number(random)) + 0f;
      case DOUBLE -> Double.longBitsToDouble(number(random)) + 0d;
      case VARBINARY -> text(random, NARROW).getBytes(StandardCharsets.ISO_8859_1);
      case DATE -> LocalDate.ofEpochDay(number(random) % 300_000_000_000L);
      case TIME -> LocalTime.ofNanoOfDay(Math.floorMod(number(random), 86_400_000_000_000L));
      case TIME_TZ ->
          ((LocalTime) of(DataType.TIME, random))
              .atOffset(ZoneOffset.ofHours(random.nextInt(5) - 2));
      case JSON ->
          requireNonNull(
              Conversions.cast(
                  new Object[] {text(random, NARROW + "\uffff")},
                  DataType.arrayOf(DataType.VARCHAR),
                  type,
                  ZoneOffset.UTC));
      case INTERVAL ->
          new Interval(
              type.intervalFields(),
              BigInteger.valueOf(number(random)).shiftLeft(random.nextInt(30)));
      case TIMESTAMP -> timestamp(random);
      case TIMESTAMP_TZ -> timestamp(random).atOffset(ZoneOffset.ofHours(random.nextInt(5) - 2));
      case UUID -> new UUID(number(random), number(random));
      case ENUM -> type.labels().get(random.nextInt(3));
      default -> text(random, random.nextBoolean() ? NARROW : WIDE);
    };
  }

  private static long number(Random random) {
    return random.nextInt(8) == 0
        ? Long.MIN_VALUE + random.nextInt(3) - 1
        : random.nextLong() >> random.nextInt(64);
  }

  private static LocalDateTime timestamp(Random random) {
    return LocalDateTime.ofEpochSecond(
        number(random) % 1_000_000_000_000L, random.nextInt(3) * 499_999_999, ZoneOffset.UTC);
  }

  private static String text(Random random, String alphabet) {
    int length = random.nextInt(random.nextInt(40) == 0 ? 10_000 : random.nextBoolean() ? 3 : 12);
    StringBuilder text = new StringBuilder();
    random.ints(length, 0, alphabet.length()).forEach(i -> text.append(alphabet.charAt(i)));
    return text.toString();
  }
}
