package io.dgcc.driver.statement;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import io.dgcc.driver.database.Client;
import io.dgcc.driver.database.Command;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.engine.result.Rows;
import io.dgcc.engine.schedule.Call;
import io.dgcc.storage.schema.TableSpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The keys of the rows that one execution, or one batch, inserts. */
final class GeneratedKeys {
  private final KeyRequest request;
  private final List<@Nullable Object[]> rows = new ArrayList<>();
  private @Nullable TableSpec table;
  private int[] places = {};

  GeneratedKeys(KeyRequest request) {
    this.request = request;
  }

  /** Finds the columns before anything runs, so that a wrong name changes nothing. */
  void expect(Command command, Client client) {
    TableSpec target = KeyRequest.targetOf(command, client);
    if (target != null) {
      use(target);
    }
  }

  @SuppressWarnings("ReferenceEquality") // A table's spec is one object until DDL changes it.
  private void use(TableSpec target) {
    if (target != table) {
      places = request.columnsOf(target);
      table = target;
      rows.clear();
    }
  }

  void add(Call call) {
    TableSpec target = call.insertedInto();
    if (target == null) {
      return;
    }
    use(target);
    for (@Nullable Object[] row :
        places.length == 0 ? List.<@Nullable Object[]>of() : call.insertedRows()) {
      @Nullable Object[] keys = new Object[places.length];
      Arrays.setAll(keys, i -> row[places[i]]);
      rows.add(keys);
    }
  }

  Rows toRows() {
    ImmutableList.Builder<ResultColumn> columns = ImmutableList.builder();
    for (int place : places) {
      columns.add(ResultColumn.of(requireNonNull(table).name(), table.columns().get(place)));
    }
    return new Rows(columns.build(), rows);
  }
}
