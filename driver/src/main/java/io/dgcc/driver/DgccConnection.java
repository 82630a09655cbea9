package io.dgcc.driver;

import java.sql.Connection;
import java.sql.SQLException;

/**
 * A connection that can also call procedures without waiting. Get it from any of dgcc's
 * connections, pooled or not, with {@code connection.unwrap(DgccConnection.class)}.
 */
public interface DgccConnection extends Connection {
  /**
   * Finds a procedure. Its calls belong to this connection, and to its transaction if one is open.
   *
   * @param name the name as SQL spells it, such as {@code book} or {@code shop."Book"}
   * @throws SQLException if there is no such procedure
   */
  Procedure procedure(String name) throws SQLException;
}
