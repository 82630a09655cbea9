package io.dgcc.driver.protocol;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import io.dgcc.engine.program.Failures;
import io.dgcc.storage.error.DbException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.RowIdLifetime;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The methods of {@link DatabaseMetaData} that a server answers. It calls no others. */
public final class MetaMethods {
  private static final ImmutableMap<String, Method> ANSWERED =
      Maps.uniqueIndex(
          Arrays.stream(DatabaseMetaData.class.getDeclaredMethods())
              .filter(method -> method.getReturnType() != Connection.class && !method.isSynthetic())
              .iterator(),
          MetaMethods::key);

  private MetaMethods() {}

  private static String key(Method method) {
    return method.getName() + "/" + method.getParameterCount();
  }

  public static void write(Encoder out, Method method, @Nullable Object[] arguments) {
    out.text(key(method));
    for (Object argument : arguments) {
      out.value(
          argument instanceof int[] numbers
              ? Arrays.stream(numbers).asLongStream().boxed().toArray()
              : argument);
    }
  }

  /** Reads a call, which gives a value or a {@code ResultSet}. */
  public static Function<DatabaseMetaData, @Nullable Object> read(Decoder in) {
    Method method = ANSWERED.get(in.text());
    if (method == null) {
      throw Protocol.violation("it names no method of the metadata");
    }
    @Nullable Object[] values = new Object[method.getParameterCount()];
    Arrays.setAll(values, i -> in.value());
    return target -> call(method, target, values);
  }

  private static @Nullable Object call(
      Method method, DatabaseMetaData target, @Nullable Object[] values) {
    try {
      Class<?>[] types = method.getParameterTypes();
      Arrays.setAll(values, i -> argument(values[i], types[i]));
      Object result = method.invoke(target, values);
      return result instanceof RowIdLifetime lifetime ? lifetime.name() : result;
    } catch (InvocationTargetException e) {
      throw e.getCause() instanceof SQLException failure
          ? new DbException(failure.getSQLState(), String.valueOf(failure.getMessage()), null)
          : Failures.of(requireNonNull(e.getCause()));
    } catch (IllegalAccessException | IllegalArgumentException | ArrayStoreException e) {
      throw Protocol.violation("an argument does not suit " + method.getName());
    }
  }

  private static @Nullable Object argument(@Nullable Object value, Class<?> type) {
    if (!(value instanceof Object[] elements)) {
      return value;
    }
    return type == int[].class
        ? Arrays.stream(elements)
            .mapToInt(element -> element instanceof Long number ? number.intValue() : 0)
            .toArray()
        : Arrays.copyOf(elements, elements.length, String[].class);
  }
}
