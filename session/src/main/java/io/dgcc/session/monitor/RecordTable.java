package io.dgcc.session.monitor;

import com.google.common.base.CaseFormat;
import com.google.common.collect.ImmutableList;
import io.dgcc.planner.scope.SystemTable;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.type.DataType;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Shows records as a system table, with a column for each component. */
final class RecordTable {
  private RecordTable() {}

  static <R extends Record> SystemTable of(
      QualifiedName name, Class<R> type, Supplier<List<R>> records) {
    RecordComponent[] components = type.getRecordComponents();
    ImmutableList.Builder<Column> columns = ImmutableList.builder();
    for (RecordComponent component : components) {
      columns.add(
          Column.of(
              CaseFormat.LOWER_CAMEL.to(CaseFormat.UPPER_UNDERSCORE, component.getName()),
              typeOf(component.getType()),
              !component.getType().isPrimitive()));
    }
    return new SystemTable(
        name,
        columns.build(),
        true,
        () ->
            records.get().stream().<@Nullable Object[]>map(each -> row(each, components)).toList());
  }

  private static DataType typeOf(Class<?> type) {
    return switch (type.getSimpleName()) {
      case "int" -> DataType.INTEGER;
      case "long" -> DataType.BIGINT;
      case "double" -> DataType.DOUBLE;
      case "boolean" -> DataType.BOOLEAN;
      case "String" -> DataType.VARCHAR;
      default -> throw new AssertionError(type);
    };
  }

  private static @Nullable Object[] row(Record source, RecordComponent[] components) {
    @Nullable Object[] row = new Object[components.length];
    for (int i = 0; i < row.length; i++) {
      try {
        Object value = components[i].getAccessor().invoke(source);
        row[i] = value instanceof Integer number ? (Object) number.longValue() : value;
      } catch (ReflectiveOperationException e) {
        throw new LinkageError(components[i].toString(), e);
      }
    }
    return row;
  }
}
