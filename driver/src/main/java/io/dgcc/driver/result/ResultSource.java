package io.dgcc.driver.result;

import java.sql.SQLException;
import java.sql.Statement;

/** What a result set needs to know of the statement that made it. */
public interface ResultSource extends Statement {
  /** The number that changes when the statement's result sets must close, as at a commit. */
  long epoch();

  /** Hears that the user has closed one of the statement's result sets. */
  void resultClosed() throws SQLException;
}
