package io.dgcc.driver.value;

import java.sql.Array;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/**
 * An {@link Array} of the driver's own, whose elements need not pass through JDBC's older classes.
 */
public interface HeldArray extends Array {
  /** The engine's values, which nobody may change. */
  @Nullable Object[] values() throws SQLException;
}
