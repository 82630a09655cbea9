package io.dgcc.driver.backend;

import com.google.common.primitives.Ints;
import io.dgcc.driver.error.Errors;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Which columns of new or updated rows the user wants back. With neither names nor places, the
 * driver chooses.
 */
public record KeyRequest(List<String> names, List<Integer> places) {
  private static final KeyRequest AUTOMATIC = new KeyRequest(List.of(), List.of());

  public static @Nullable KeyRequest of(int flag) throws SQLException {
    if (flag != Statement.RETURN_GENERATED_KEYS && flag != Statement.NO_GENERATED_KEYS) {
      throw Errors.invalid("request for generated keys", flag);
    }
    return flag == Statement.RETURN_GENERATED_KEYS ? AUTOMATIC : null;
  }

  public static @Nullable KeyRequest of(String @Nullable [] names) {
    return names == null || names.length == 0
        ? null
        : new KeyRequest(Arrays.asList(names.clone()), List.of());
  }

  public static @Nullable KeyRequest of(int @Nullable [] places) {
    return places == null || places.length == 0
        ? null
        : new KeyRequest(List.of(), Ints.asList(places.clone()));
  }
}
