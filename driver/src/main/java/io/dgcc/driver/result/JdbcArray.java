package io.dgcc.driver.result;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import io.dgcc.driver.error.Errors;
import io.dgcc.driver.value.HeldArray;
import io.dgcc.driver.value.Inputs;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.engine.result.Rows;
import io.dgcc.session.Zone;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.type.Conversions;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.TypeKind;
import io.dgcc.storage.type.TypeNames;
import java.sql.Array;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An array value. */
public final class JdbcArray implements HeldArray {
  private final @Nullable Object[] elements;
  private final DataType type;
  private final Zone zone;
  private boolean freed;

  JdbcArray(@Nullable Object[] elements, DataType type, Zone zone) {
    this.elements = elements;
    this.type = type;
    this.zone = zone;
  }

  /** An array of a type named as in SQL. The elements decide the type if the name is not one. */
  public static Array of(String typeName, @Nullable Object[] objects, Zone zone) {
    Object[] values = (Object[]) requireNonNull(Inputs.value(objects, zone));
    DataType type = scalarType(typeName);
    for (int i = 0; i < values.length && type != null; i++) {
      type = values[i] instanceof Object[] ? null : type;
    }
    if (type == null) {
      type = DataType.ofValue(values).elementType();
    }
    return new JdbcArray(
        Conversions.coerceElements(values, DataType.arrayOf(type), zone.id()), type, zone);
  }

  private static @Nullable DataType scalarType(String name) {
    int size = name.indexOf('(');
    try {
      DataType type =
          TypeNames.resolve(
              (size < 0 ? name : name.substring(0, size)).trim().toUpperCase(Locale.ROOT),
              null,
              null,
              List.of());
      return type.kind() == TypeKind.CHAR ? DataType.VARCHAR : type;
    } catch (DbException unknownName) {
      return null;
    }
  }

  @Override
  public @Nullable Object[] values() throws SQLException {
    type();
    return elements;
  }

  private DataType type() throws SQLException {
    if (freed) {
      throw Errors.closed("array");
    }
    return type;
  }

  @Override
  public String getBaseTypeName() throws SQLException {
    return type().typeName();
  }

  @Override
  public int getBaseType() throws SQLException {
    return type().jdbcType();
  }

  @Override
  public Object getArray() throws SQLException {
    return getArray(1, elements.length);
  }

  @Override
  public Object getArray(Map<String, Class<?>> types) throws SQLException {
    return getArray();
  }

  @Override
  public Object getArray(long index, int count) throws SQLException {
    return Errors.translate(
        () -> Outputs.array(slice(index, count), type(), Outputs.classOf(type), zone));
  }

  @Override
  public Object getArray(long index, int count, Map<String, Class<?>> types) throws SQLException {
    return getArray(index, count);
  }

  @Override
  public ResultSet getResultSet() throws SQLException {
    return getResultSet(1, elements.length);
  }

  @Override
  public ResultSet getResultSet(Map<String, Class<?>> types) throws SQLException {
    return getResultSet();
  }

  @Override
  public ResultSet getResultSet(long index, int count) throws SQLException {
    List<@Nullable Object[]> rows = new ArrayList<>();
    for (Object element : slice(index, count)) {
      rows.add(new @Nullable Object[] {index + rows.size(), element});
    }
    return JdbcResultSet.of(
        new Rows(
            ImmutableList.of(
                ResultColumn.of("INDEX", DataType.BIGINT), ResultColumn.of("VALUE", type())),
            rows),
        zone);
  }

  @Override
  public ResultSet getResultSet(long index, int count, Map<String, Class<?>> types)
      throws SQLException {
    return getResultSet(index, count);
  }

  private @Nullable Object[] slice(long index, int count) throws SQLException {
    Errors.checkNotNegative("count", count);
    if (index < 1 || index > elements.length + 1) {
      throw Errors.invalid("index in an array of " + elements.length + " elements", index);
    }
    return Arrays.copyOfRange(
        elements, (int) index - 1, (int) Math.min(elements.length, index - 1 + count));
  }

  @Override
  public void free() {
    freed = true;
  }

  @Override
  public String toString() {
    return Conversions.toText(elements, DataType.arrayOf(type));
  }
}
