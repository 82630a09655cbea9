package io.dgcc.driver.backend;

import io.dgcc.engine.result.Rows;
import java.util.List;
import java.util.function.Consumer;

/** What the {@code dgcc} command needs of a session beyond SQL. */
public interface Tools {
  /** Hands over the statements that recreate the database, as it goes. */
  void dump(boolean data, boolean drop, Consumer<String> statements);

  /** The statements that recreate the schemas' objects, with no rows, users or privileges. */
  List<String> definitions();

  /** Throws unless every index agrees with its rows. It gives each table's name and row count. */
  Rows verify();

  /** Whether closing now would roll changes back. */
  boolean hasUncommittedChanges();
}
