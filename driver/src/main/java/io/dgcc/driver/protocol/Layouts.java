package io.dgcc.driver.protocol;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Enums;
import com.google.common.collect.ImmutableList;
import io.dgcc.engine.program.Parameter;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.engine.result.Rows;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Declaration;
import io.dgcc.storage.type.Interval;
import io.dgcc.storage.type.Json;
import io.dgcc.storage.type.RowValue;
import io.dgcc.storage.type.TypeKind;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Types, columns and parameters as fields of a message, and the values that they describe. */
public final class Layouts {
  private static final int DEEPEST_ARRAY = 1_000;

  private Layouts() {}

  /** Writes the layouts of one stream of messages, each whole only if it is not {@link Recent}. */
  public static final class Writer {
    private final Recent.Sent<List<ResultColumn>> columns =
        new Recent.Sent<>(
            new IdentityHashMap<>(2),
            Protocol.RECENT,
            (out, list) -> out.list(list, Layouts::write));
    private final Recent.Sent<List<Parameter>> parameters =
        new Recent.Sent<>(
            new IdentityHashMap<>(2),
            Protocol.RECENT,
            (out, list) -> out.list(list, Layouts::write));

    public void columns(Encoder out, List<ResultColumn> list) {
      columns.write(out, list);
    }

    public void parameters(Encoder out, List<Parameter> list) {
      parameters.write(out, list);
    }

    /** Writes a whole result. */
    public void rows(Encoder out, Rows rows) {
      columns(out, rows.columns());
      out.list(rows.rows(), (to, row) -> to.row(row, rows.columns().size()));
    }
  }

  /** Reads what one {@link Writer} wrote. */
  public static final class Reader {
    private final Recent.Received<ImmutableList<ResultColumn>> columns =
        new Recent.Received<>(Protocol.RECENT, in -> in.list(Layouts::column));
    private final Recent.Received<ImmutableList<Parameter>> parameters =
        new Recent.Received<>(Protocol.RECENT, in -> in.list(Layouts::parameter));

    public ImmutableList<ResultColumn> columns(Decoder in) {
      return columns.read(in);
    }

    public ImmutableList<Parameter> parameters(Decoder in) {
      return parameters.read(in);
    }

    public Rows rows(Decoder in) {
      ImmutableList<ResultColumn> list = columns(in);
      return new Rows(list, in.list(each -> row(each, list)));
    }
  }

  private static void write(Encoder out, ResultColumn column) {
    QualifiedName table = column.table();
    out.text(column.label()).text(column.name()).flag(table != null);
    if (table != null) {
      out.name(table);
    }
    write(out, column.type());
    out.flag(column.nullable()).flag(column.identity());
  }

  private static ResultColumn column(Decoder in) {
    return new ResultColumn(
        in.text(), in.text(), in.flag() ? in.name() : null, type(in, 0), in.flag(), in.flag());
  }

  private static void write(Encoder out, Parameter parameter) {
    write(out.text(parameter.name()), parameter.type());
    out.flag(parameter.in()).flag(parameter.out());
  }

  private static Parameter parameter(Decoder in) {
    return new Parameter(in.text(), type(in, 0), in.flag(), in.flag());
  }

  private static void write(Encoder out, DataType type) {
    out.text(type.kind().name()).number(type.precision()).number(type.scale());
    if (type.kind() == TypeKind.ARRAY) {
      write(out, type.elementType());
    }
    Declaration declared = type.declaration();
    out.list(type.labels(), Encoder::text).flag(declared != null);
    if (declared != null) {
      out.text(declared.name()).value(declared.precision()).value(declared.scale());
    }
    out.list(type.fields(), Layouts::write);
  }

  private static DataType type(Decoder in, int depth) {
    TypeKind kind = Enums.getIfPresent(TypeKind.class, in.text()).orNull();
    if (kind == null || depth > DEEPEST_ARRAY) {
      throw Protocol.violation("it has a type that this driver does not know");
    }
    DataType type =
        new DataType(
            kind,
            in.integer(),
            in.integer(),
            kind == TypeKind.ARRAY ? type(in, depth + 1) : null,
            in.list(Decoder::text),
            in.flag() ? new Declaration(in.text(), (Long) in.value(), (Integer) in.value()) : null,
            in.list(fields -> type(fields, depth + 1)));
    if (kind == TypeKind.INTERVAL) {
      requireNonNull(type.intervalFields());
    }
    return type;
  }

  public static @Nullable Object[] row(Decoder in, List<ResultColumn> columns) {
    @Nullable Object[] row = in.values();
    if (row.length != columns.size()) {
      throw Protocol.violation("a row does not have its result's columns");
    }
    for (int i = 0; i < row.length; i++) {
      check(row[i], columns.get(i).type());
    }
    return row;
  }

  /** Throws unless the value is of the class that a getter takes for granted. */
  public static void check(@Nullable Object value, DataType type) {
    if (value != null && !classOf(type.kind()).isInstance(value)) {
      throw Protocol.violation("a value is not of its type, " + type.kind());
    } else if (value instanceof Object[] elements && type.kind() == TypeKind.ARRAY) {
      for (Object element : elements) {
        check(element, type.elementType());
      }
    } else if (value instanceof RowValue row) {
      if (row.fields().length != type.fields().size()) {
        throw Protocol.violation("a row value does not have its type's fields");
      }
      for (int i = 0; i < row.fields().length; i++) {
        check(row.fields()[i], type.fields().get(i));
      }
    }
  }

  private static Class<?> classOf(TypeKind kind) {
    return switch (kind) {
      case NULL -> Void.class;
      case BOOLEAN -> Boolean.class;
      case TINYINT, SMALLINT, INTEGER, BIGINT -> Long.class;
      case DECIMAL, DECFLOAT -> BigDecimal.class;
      case REAL -> Float.class;
      case DOUBLE -> Double.class;
      case CHAR, VARCHAR, VARCHAR_IGNORECASE, CLOB, ENUM -> String.class;
      case BINARY, VARBINARY, BLOB -> byte[].class;
      case DATE -> LocalDate.class;
      case TIME -> LocalTime.class;
      case TIME_TZ -> OffsetTime.class;
      case TIMESTAMP -> LocalDateTime.class;
      case TIMESTAMP_TZ -> OffsetDateTime.class;
      case UUID -> UUID.class;
      case INTERVAL -> Interval.class;
      case JSON -> Json.class;
      case ARRAY -> Object[].class;
      case ROW -> RowValue.class;
    };
  }
}
