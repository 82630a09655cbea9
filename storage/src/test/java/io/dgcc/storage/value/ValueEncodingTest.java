package io.dgcc.storage.value;

import static org.junit.jupiter.api.Assertions.*;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.dgcc.storage.row.MemoryBudget;
import io.dgcc.storage.row.RowStore;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Interval;
import io.dgcc.storage.type.IntervalFields;
import io.dgcc.storage.type.Ordering;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ValueEncodingTest {
  private final Random random = new Random(1);

  static List<DataType> types() {
    return RandomValues.INDEXABLE;
  }

  @ParameterizedTest
  @MethodSource("types")
  void keysAndHashesAgreeWithTheOrderOfValues(DataType type) {
    Comparator<Object> order = Comparator.nullsFirst(Ordering.of(type));
    for (int i = 0; i < 2_500; i++) {
      Object a = i % 50 == 0 ? null : RandomValues.of(type, random);
      Object b = RandomValues.of(type, random);
      int expected = Integer.signum(order.compare(a, b));
      // A second column must count only between equal first columns.
      int withTail = expected == 0 ? 1 : expected;
      assertEquals(
          withTail,
          compare(key(a, type, false, 9), key(b, type, false, -9)),
          () -> a + " and " + b);
      assertEquals(
          withTail, compare(key(b, type, true, 9), key(a, type, true, -9)), () -> a + " and " + b);
      if (expected == 0) {
        assertEquals(ValueHash.of(a, type.kind()), ValueHash.of(b, type.kind()));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("types")
  void valuesComeBackFromBytesAndFromCells(DataType type) {
    Object[] values = Stream.generate(() -> RandomValues.of(type, random)).limit(3_000).toArray();
    values[0] = null;
    assertArrayEquals(values, (Object[]) throughBytes(values));
    RowStore rows = new RowStore(List.of(type), new MemoryBudget(), 1);
    long[] cells = Arrays.stream(values).mapToLong(value -> rows.encode(value, 0, 0)).toArray();
    assertArrayEquals(
        values, Arrays.stream(cells).mapToObj(cell -> rows.decode(cell, 0)).toArray());
  }

  @Test
  void anIntervalComesBackFromBytes() {
    Interval span =
        new Interval(IntervalFields.named("DAY TO SECOND"), BigInteger.valueOf(-123_456_789));
    assertEquals(span, throughBytes(span));
  }

  private static Object throughBytes(Object value) {
    ValueWriter writer = new ValueWriter(0);
    writer.writeValue(value);
    ValueReader reader = new ValueReader(writer.bytes(), 0);
    Object read = reader.readValue();
    assertEquals(writer.length(), reader.position());
    return read;
  }

  private static KeyBuffer key(Object value, DataType type, boolean descending, long tail) {
    KeyBuffer key = new KeyBuffer();
    key.append(value, type, descending);
    key.append(tail, DataType.BIGINT, false);
    return key;
  }

  private static int compare(KeyBuffer a, KeyBuffer b) {
    return Integer.signum(
        Arrays.compareUnsigned(a.bytes(), 0, a.length(), b.bytes(), 0, b.length()));
  }
}
