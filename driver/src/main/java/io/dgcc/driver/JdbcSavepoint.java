package io.dgcc.driver;

import io.dgcc.driver.error.Errors;
import io.dgcc.storage.error.SqlState;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import org.jspecify.annotations.Nullable;

/** A savepoint, which has either the user's name or a number. */
record JdbcSavepoint(Connection owner, int id, @Nullable String name) implements Savepoint {
  /** The name that the engine knows. An unnamed one's cannot be spelled in SQL by accident. */
  String key() {
    return name == null ? "#" + id : name;
  }

  @Override
  public int getSavepointId() throws SQLException {
    if (name != null) {
      throw Errors.of(SqlState.NO_SUCH_SAVEPOINT, "The savepoint has a name, and so no number");
    }
    return id;
  }

  @Override
  public String getSavepointName() throws SQLException {
    if (name == null) {
      throw Errors.of(SqlState.NO_SUCH_SAVEPOINT, "The savepoint has no name");
    }
    return name;
  }
}
