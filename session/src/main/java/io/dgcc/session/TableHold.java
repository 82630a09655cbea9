package io.dgcc.session;

import io.dgcc.engine.schedule.Call;
import io.dgcc.parser.ast.Control;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.table.Catalog;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.calcite.sql.parser.SqlParserPos;

/**
 * Read keys on whole tables, in the client's transaction or in one of its own. While they are held
 * nobody else changes or moves the rows, so the holder may read them straight from storage, at its
 * own pace and without a copy.
 */
public final class TableHold implements AutoCloseable {
  private final Client client;
  private final boolean ownTransaction;
  private Catalog catalog;

  private TableHold(Client client) {
    this.client = client;
    this.catalog = client.catalog();
    this.ownTransaction = client.transactions().autoCommit();
  }

  /** Waits for the transactions that write the chosen tables. */
  public static TableHold of(Client client, Predicate<QualifiedName> chosen) {
    TableHold hold = new TableHold(client);
    new Runner(client)
        .control(
            new Control.Begin(
                SqlParserPos.ZERO, new Control.Modes(Control.Isolation.SERIALIZABLE, null)),
            new Object[0]);
    try {
      hold.take(chosen);
      return hold;
    } catch (RuntimeException | Error e) {
      hold.close();
      throw e;
    }
  }

  private void take(Predicate<QualifiedName> chosen) {
    Set<QualifiedName> held = new HashSet<>();
    // A table may be created or dropped while an earlier one is being waited for.
    while (true) {
      catalog = client.catalog();
      List<QualifiedName> left =
          catalog.tables().keySet().stream()
              .filter(name -> chosen.test(name) && !held.contains(name))
              .toList();
      if (left.isEmpty()) {
        return;
      }
      for (QualifiedName name : left) {
        try {
          Call call =
              new Call(
                  client
                      .database()
                      .planner()
                      .prepare("SELECT * FROM " + name.toSql(), client.schema()),
                  new Object[0]);
          call.maxRows(1);
          client.session().execute(call);
          held.add(name);
        } catch (DbException e) {
          if (!e.is(SqlState.TABLE_NOT_FOUND)) {
            throw e;
          }
        }
      }
    }
  }

  /** The catalogue as it was once every key was held. */
  public Catalog catalog() {
    return catalog;
  }

  @Override
  public void close() {
    if (ownTransaction) {
      client.transactions().rollback();
    }
  }
}
