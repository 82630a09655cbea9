package io.dgcc.driver.local;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import io.dgcc.driver.backend.Tools;
import io.dgcc.engine.read.Reading;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.engine.result.Rows;
import io.dgcc.planner.system.SchemaScript;
import io.dgcc.session.Client;
import io.dgcc.session.script.Dump;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.type.DataType;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The tools of a session in this JVM. Those that read rows past privileges are an administrator's.
 */
record LocalTools(Client client) implements Tools {
  @Override
  public void dump(boolean data, boolean drop, Consumer<String> statements) {
    client.requireAdmin("A dump");
    try (Reading snapshot = client.session().snapshot()) {
      Dump.each(snapshot, new Dump.Options(data, drop), statements);
    }
  }

  /** They tell no more than INFORMATION_SCHEMA does. */
  @Override
  public List<String> definitions() {
    Catalog catalog = client.catalog().listed(null);
    SchemaScript script = SchemaScript.lasting(catalog);
    List<String> statements = new ArrayList<>();
    for (SchemaScript.Step step : Iterables.concat(script.beforeRows(), script.afterRows())) {
      statements.add("SET SCHEMA " + QualifiedName.quote(step.schema()));
      statements.add(step.sql());
    }
    statements.addAll(SchemaScript.counterPositions(catalog));
    return statements;
  }

  @Override
  public Rows verify() {
    client.requireAdmin("A check");
    return new Rows(
        ImmutableList.of(
            ResultColumn.of("TABLE", DataType.VARCHAR), ResultColumn.of("ROWS", DataType.BIGINT)),
        client
            .database()
            .engine()
            .pause(
                boundary -> {
                  List<@Nullable Object[]> rows = new ArrayList<>();
                  for (Table table : boundary.catalog().tables().values()) {
                    table.verify();
                    rows.add(
                        new Object[] {table.spec().name().toString(), (long) table.rowCount()});
                  }
                  return rows;
                }));
  }

  @Override
  public boolean hasUncommittedChanges() {
    return client.session().inTransaction()
        && client.database().engine().openTransactions().stream()
            .anyMatch(open -> open.session() == client.session().id() && open.undoRecords() > 0);
  }
}
