package io.dgcc.driver.local;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import io.dgcc.driver.backend.KeyRequest;
import io.dgcc.engine.call.Call;
import io.dgcc.engine.program.Program;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.engine.result.Rows;
import io.dgcc.parser.ast.Dml;
import io.dgcc.session.Client;
import io.dgcc.session.Command;
import io.dgcc.storage.schema.TableSpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The keys of the rows that one execution, or one batch, inserts or updates. */
final class GeneratedKeys {
  private final KeyRequest request;
  private final List<@Nullable Object[]> rows = new ArrayList<>();
  private @Nullable TableSpec table;
  private int[] places = {};

  GeneratedKeys(KeyRequest request) {
    this.request = request;
  }

  /**
   * Finds the columns before anything runs, so that a wrong name changes nothing.
   *
   * @return what to run in place of the command, or null if the command has no keys to give
   */
  @Nullable Command adapt(Command command, Client client) {
    TableSpec target = KeyColumns.targetOf(command, client);
    if (target == null) {
      return null;
    }
    use(target);
    // The engine keeps the rows that it inserts; those that it updates take a query.
    Object statement = command.prepared().statement();
    return statement instanceof Dml.Update || statement instanceof Dml.MergeKey
        ? new Command(command.prepared().asFinalTable(), command.arguments())
        : command;
  }

  @SuppressWarnings("ReferenceEquality") // A table's spec is one object until DDL changes it.
  private void use(TableSpec target) {
    if (target != table) {
      places = KeyColumns.of(request, target);
      table = target;
      // Only a text of several statements gets here with rows, and its last table wins.
      rows.clear();
    }
  }

  /** Takes the keys from the call of an adapted command, and returns its update count. */
  long add(Call call) {
    TableSpec target = call.insertedInto();
    if (target != null) {
      use(target);
    }
    boolean queried = call.program().kind() == Program.Kind.QUERY;
    List<@Nullable Object[]> changed = queried ? call.results().get(0).rows() : call.insertedRows();
    for (@Nullable Object[] row : places.length == 0 ? List.<@Nullable Object[]>of() : changed) {
      @Nullable Object[] keys = new Object[places.length];
      Arrays.setAll(keys, i -> row[places[i]]);
      rows.add(keys);
    }
    return queried ? changed.size() : call.updateCount();
  }

  Rows toRows() {
    ImmutableList.Builder<ResultColumn> columns = ImmutableList.builder();
    for (int place : places) {
      columns.add(ResultColumn.of(requireNonNull(table).name(), table.columns().get(place)));
    }
    return new Rows(columns.build(), rows);
  }
}
