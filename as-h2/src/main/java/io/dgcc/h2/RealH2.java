package io.dgcc.h2;

import io.dgcc.driver.error.Errors;
import io.dgcc.storage.error.SqlState;
import java.net.URL;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/**
 * Notices the real H2 beside this artifact, where the order of the class path would choose the
 * database.
 */
final class RealH2 {
  /** A class that every version of H2 has. */
  private static final @Nullable URL FOUND =
      RealH2.class.getResource("/org/h2/engine/Database.class");

  private RealH2() {}

  static boolean isPresent() {
    return FOUND != null;
  }

  static String refusal() {
    return "Both H2 and dgcc-as-h2, which stands in for it, are on the class path. Remove or exclude com.h2database:h2 to run on dgcc, or io.dgcc:dgcc-as-h2 to run on H2. H2 is at "
        + FOUND;
  }

  static void checkAbsent() throws SQLException {
    if (isPresent()) {
      throw Errors.of(SqlState.CANNOT_CONNECT, refusal());
    }
  }
}
