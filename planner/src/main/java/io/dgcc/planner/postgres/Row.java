package io.dgcc.planner.postgres;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.storage.schema.Column;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The values of one row of a catalogue table, by their columns' names. */
final class Row {
  private final Map<String, Object> values = new HashMap<>();

  /** A row with an object's {@code oid}, and its name in a column. */
  static Row of(PgObject object, String nameColumn) {
    return new Row().set("oid", object.oid()).name(nameColumn, object.name().name());
  }

  /** Sets a value, which may also be an {@code Integer}, a {@code Character} or a list. */
  @CanIgnoreReturnValue
  Row set(String column, @Nullable Object value) {
    if (value != null) {
      values.put(column.toUpperCase(Locale.ROOT), held(value));
    }
    return this;
  }

  /** Sets a stored name, as clients see it. */
  @CanIgnoreReturnValue
  Row name(String column, String stored) {
    return set(column, PgNames.shown(stored));
  }

  private static Object held(Object value) {
    if (value instanceof Integer number) {
      return number.longValue();
    } else if (value instanceof List<?> elements) {
      return elements.stream().map(Row::held).toArray();
    }
    return value instanceof Character letter ? letter.toString() : value;
  }

  @Nullable Object[] values(List<Column> columns, @Nullable Object[] defaults) {
    @Nullable Object[] row = defaults.clone();
    int used = 0;
    for (int i = 0; i < row.length; i++) {
      Object value = values.get(columns.get(i).name());
      if (value != null) {
        row[i] = value;
        used++;
      }
    }
    assert used == values.size() : values.keySet();
    return row;
  }
}
