package io.dgcc.engine.function;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Sets;
import io.dgcc.engine.aggregate.Aggregates;
import io.dgcc.engine.expr.CallContext;
import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.MovedCounters;
import io.dgcc.engine.expr.Variable;
import io.dgcc.engine.function.compare.Comparison;
import io.dgcc.engine.function.compare.InList;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.engine.function.convert.Coercion;
import io.dgcc.engine.function.text.Like;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.table.RowWriter;
import io.dgcc.storage.type.Conversions;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Literals;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** What H2 cannot be the oracle for: HSQLDB's names, the clock, folding, limits and cancelling. */
class FunctionsTest {
  private static final ZoneId ZONE = ZoneId.of("Asia/Tokyo");
  private static final long NOW_MICROS = 1_583_017_199_999_999L;
  private static final LocalDate DAY = LocalDate.of(2020, 1, 31);

  private final Frame frame = Frame.detached(NOW_MICROS, ZONE, 7);

  private static Expr of(Object value) {
    if (value instanceof Expr expr) {
      return expr;
    }
    Object held = value instanceof Integer number ? (Object) number.longValue() : value;
    return new Constant(DataType.ofValue(held), held);
  }

  private static Expr call(String name, Object... operands) {
    return Functions.call(name, Arrays.stream(operands).map(FunctionsTest::of).toList());
  }

  private static Frame frameOf(CallContext call, long workingLimitBytes) {
    return new Frame(
        new RowWriter(0),
        new MovedCounters(),
        workingLimitBytes,
        call,
        new Object[Frame.HIDDEN_VALUES],
        0);
  }

  private String text(String name, Object... operands) {
    Expr expr = call(name, operands);
    return Conversions.toText(expr.eval(frame), expr.type());
  }

  private void assertFails(String state, String name, Object... operands) {
    assertEquals(
        state,
        assertThrows(DbException.class, () -> call(name, operands).eval(frame)).sqlState(),
        name);
  }

  @Test
  void functionsThatH2Lacks() {
    Object[] array = {3L, null, 1L};
    assertEquals("b😀a", text("REVERSE", "a😀b"));
    assertEquals("aXYd", text("OVERLAY", "abcd", "XY", 2));
    assertEquals("aXYbcd", text("OVERLAY", "abcd", "XY", 2, 0));
    assertEquals("FALSE", text("REGEXP_MATCHES", "abc", "b"));
    assertEquals("4", text("BITANDNOT", 6, 3));
    assertEquals("3", text("POSITION_ARRAY", 1, array));
    assertEquals("[null, 1, 3]", text("SORT_ARRAY", (Object) array));
    assertEquals("2020-02-29", text("ADD_MONTHS", DAY, 1));
    assertEquals("2020-02-02", text("DATE_ADD", DAY, call("INTERVAL", "2", "DAY")));
    assertEquals("2020-01-29", text("DATE_SUB", DAY, 2));
    assertEquals("30", text("DATEDIFF", DAY, "2020-01-01"));
    assertEquals("1580428800", text("UNIX_TIMESTAMP", DAY));
    assertEquals(
        "2020-02-03 17:05:00", text("TO_DATE", "03 FEB 2020 17:05", "DD MON YYYY HH24:MI"));
    assertEquals("1.50", text("TO_NUMBER", "1.50"));
    assertFails("90014", "TO_DATE", "2020-02-30", "YYYY-MM-DD");
    assertFails("0A000", "TO_CHAR", DAY, "TZR");
  }

  @Test
  void settingAnElementCopiesTheArray() {
    Object[] array = {1L};
    Expr variable = new Constant(DataType.arrayOf(DataType.INTEGER, 3), array);
    assertEquals("[1, null, 7]", text("SET ITEM", variable, 3, "7"));
    assertEquals("[2]", text("SET ITEM", variable, 1, 2));
    assertEquals(1L, array[0]);
    assertFails("2202E", "SET ITEM", variable, 4, 7);
    assertFails("2200E", "SET ITEM", new Constant(variable.type(), null), 1, 7);
  }

  @Test
  void theClockIsTheCalls() {
    assertEquals("2020-03-01 07:59:59.999999+09", text("CURRENT_TIMESTAMP"));
    assertEquals("2020-03-01 07:59:59.999999", text("NOW"));
    assertEquals("2020-03-01 08:00:00", text("LOCALTIMESTAMP", 3));
    assertEquals("2020-03-01", text("CURDATE"));
    assertEquals("1583017199999", text("UNIX_MILLIS"));
  }

  @Test
  void randomValuesFollowTheCallsSeed() {
    for (Expr draw : List.of(call("RAND"), call("RANDOM_UUID"), call("RANDOM_UUID", 7))) {
      assertEquals(Expr.Dependency.RANDOM, draw.dependency());
      assertEquals(draw.eval(Frame.detached(0, ZONE, 1)), draw.eval(Frame.detached(0, ZONE, 1)));
      assertNotEquals(draw.eval(frame), draw.eval(frame));
    }
    UUID id = (UUID) call("RANDOM_UUID").eval(frame);
    assertEquals(List.of(4, 2), List.of(id.version(), id.variant()));
  }

  @Test
  void onlyConversionsThatCannotFailOrVaryAreFolded() {
    assertInstanceOf(Constant.class, Casts.coerce(of("2020-01-01 10:00"), DataType.TIMESTAMP));
    assertInstanceOf(Coercion.class, Casts.coerce(of("2020-01-01 10:00Z"), DataType.TIMESTAMP));
    assertInstanceOf(Coercion.class, Casts.coerce(of("2020-01-01 10:00"), DataType.TIMESTAMP_TZ));
    assertEquals("1", text("CASE", true, 1, call("/", 1, 0)));
    assertEquals("1", text("COALESCE", 1, "one"));
  }

  @Test
  void indexSelectionSeesTheColumn() {
    Expr real = new Variable(DataType.DOUBLE, 0, "X");
    Literals.Typed thousand = Literals.number("1e3");
    assertSame(
        real,
        ((Comparison) call(">", real, new Constant(thousand.type(), thousand.value()))).left());
    Expr integer = new Variable(DataType.INTEGER, 0, "N");
    assertSame(integer, ((InList) call("IN", integer, 1, Long.MAX_VALUE)).value());
    assertEquals("a%b", ((Like) call("LIKE", "", "a\\%b_c%")).prefix().eval(frame));
  }

  @Test
  void aLiteralThatADoubleCannotHoldIsComparedExactly() {
    assertEquals("FALSE", text("=", 0x1p53, (1L << 53) + 1));
    assertEquals("TRUE", text(">", Double.POSITIVE_INFINITY, 1L << 40));
  }

  @Test
  void everyFunctionTakesNulls() {
    Set<String> needMore =
        Set.of(
            "EXTRACT",
            "DATEADD",
            "TIMESTAMPADD",
            "DATE_TRUNC",
            "ARRAY_MAX_CARDINALITY",
            "MAX_CARDINALITY",
            "JSON_OBJECT",
            "JSON_ARRAY");
    for (String name : Sets.difference(Functions.names(), needMore)) {
      List<Expr> operands = new ArrayList<>();
      while (!accepts(name, operands)) {
        operands.add(new Variable(DataType.NULL, 0, "?"));
        assertTrue(operands.size() <= 4, name);
      }
    }
  }

  private boolean accepts(String name, List<Expr> operands) {
    try {
      Functions.call(name, operands).eval(Frame.detached(0, ZONE, 0));
      return true;
    } catch (DbException e) {
      assertEquals("07001", e.sqlState(), e.getMessage());
      return false;
    }
  }

  @Test
  void valuesOverTheLimitsAreRefused() {
    String wide = "x".repeat(10_000);
    assertFails("22001", "REPEAT", "abc", Integer.MAX_VALUE);
    assertFails("22001", "SPACE", Limits.VALUE_LENGTH + 1);
    assertFails("22001", "LPAD", "", Integer.MAX_VALUE);
    assertFails("22001", "REPLACE", wide, "x", wide);
    assertFails("22001", "REGEXP_REPLACE", wide, ".+", "$0".repeat(10_000));
    assertFails("22001", "CONCAT", Collections.nCopies(10_000, wide).toArray());
    assertFails("22001", "||", new Object[Limits.ARRAY_ELEMENTS], 1);
    assertFails("22001", "+", "1e999999999", BigDecimal.ONE);
    assertFails("22003", "DATEADD", "YEAR", Long.MAX_VALUE, DAY);
    assertFails("90008", "ROUND", 1.5, Integer.MIN_VALUE);
    assertFails("54000", "REGEXP_LIKE", "", wide + "x");
    assertFails("54001", "REGEXP_LIKE", wide.repeat(100), "(x|y)*z");
  }

  @Test
  void largeOperandsCountAsWorkingMemory() {
    Frame tight = frameOf(new CallContext(), 100_000);
    Expr large = call("SPACE", 20_000);
    assertEquals(20_000L, call("LENGTH", large).eval(tight));
    assertEquals(0, tight.retained());
    Expr many = call("ARRAY", large, large, large);
    assertEquals("53200", assertThrows(DbException.class, () -> many.eval(tight)).sqlState());

    Expr padded =
        Casts.cast(
            of(Collections.nCopies(60_000, "").toArray()), Oracle.type("CHAR(1000000) ARRAY"));
    assertEquals("22001", assertThrows(DbException.class, () -> padded.eval(frame)).sqlState());
  }

  @Test
  void slowMatchesCanBeCancelled() {
    CallContext cancelled =
        new CallContext() {
          @Override
          protected void checkAlive(long moreNanos) {
            throw SqlState.CANCELLED.error("Cancelled");
          }
        };
    String text = "a".repeat(10_000);
    String almost = "a".repeat(1_000) + "b";
    for (Expr slow :
        List.of(
            call("~", text, "a*a*a*a*b"),
            call("LIKE", text, "%" + almost),
            call("LOCATE", almost, text))) {
      Frame running = frameOf(cancelled, Long.MAX_VALUE);
      assertEquals("57014", assertThrows(DbException.class, () -> slow.eval(running)).sqlState());
    }
  }

  @Test
  void longTextsTakeNoUndueTime() {
    assertEquals("FALSE", text("LIKE", "a".repeat(10_000), "%a".repeat(200) + "b"));
    assertEquals("SS".repeat(500_000), text("UPPER", "ß".repeat(500_000)));
    assertEquals("a" + "𐐨".repeat(1_000), text("LOWER", "A" + "𐐀".repeat(1_000)));
    String needle = "a".repeat(100) + "b";
    assertEquals("901", text("LOCATE", needle, "a".repeat(1_000) + "b"));
    assertEquals("102", text("LOCATE", needle, needle + needle, -1));
  }

  @Test
  void theManualNamesEveryFunction() throws IOException {
    String manual =
        Files.readString(Path.of("../docs/functions.md"))
            + Files.readString(Path.of("../docs/queries.md"));
    for (String name : Sets.union(Functions.names(), Aggregates.names())) {
      assertTrue(Pattern.compile("`" + name + "[`(]").matcher(manual).find(), name);
    }
  }
}
