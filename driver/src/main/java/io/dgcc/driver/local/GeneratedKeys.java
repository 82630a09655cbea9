package io.dgcc.driver.local;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import io.dgcc.driver.backend.KeyRequest;
import io.dgcc.engine.call.Call;
import io.dgcc.engine.program.Program;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.engine.result.Rows;
import io.dgcc.parser.ast.Dml;
import io.dgcc.session.Client;
import io.dgcc.session.Command;
import io.dgcc.storage.rights.Privilege;
import io.dgcc.storage.schema.TableSpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The keys of the rows that one execution, or one batch, inserts or updates; or what their
 * RETURNING gives, where JDBC's method can return only a count.
 */
final class GeneratedKeys {
  private final @Nullable KeyRequest request;
  private final List<@Nullable Object[]> rows = new ArrayList<>();
  private ImmutableList<ResultColumn> columns = ImmutableList.of();
  private @Nullable TableSpec table;
  private int[] places = {};

  /** Whether the user may not read the table, and so may know only which rows are the new ones. */
  private boolean keysOnly;

  GeneratedKeys(@Nullable KeyRequest request) {
    this.request = request;
  }

  /**
   * Finds the columns before anything runs, so that a wrong name changes nothing.
   *
   * @return what to run in place of the command, or null if the command has no keys to give
   */
  @Nullable Command adapt(Command command, Client client) {
    if (isReturning(command)) {
      table = null;
      return command;
    }
    if (request == null || !(command.prepared().statement() instanceof Dml dml)) {
      return null;
    }
    Dml write = dml.bare();
    TableSpec target = KeyColumns.targetOf(write, client);
    if (target == null) {
      return null;
    }
    // The engine keeps the rows that it inserts; those that it updates take a query.
    boolean updates =
        write instanceof Dml.Update
            || write instanceof Dml.MergeKey
            || (write instanceof Dml.Insert insert
                && insert.conflict() != null
                && !insert.conflict().assignments().isEmpty());
    boolean unread = !client.standpoint().allows(Privilege.SELECT, target.name(), client.catalog());
    table = unread == keysOnly ? table : null;
    keysOnly = unread;
    use(target);
    return updates
        ? new Command(
            command.prepared().asFinalTable(Lists.transform(columns, ResultColumn::name)),
            command.arguments())
        : command;
  }

  static boolean isReturning(Command command) {
    return command.prepared().statement() instanceof Dml.Delta delta && delta.returning();
  }

  @SuppressWarnings("ReferenceEquality") // A table's spec is one object until DDL changes it.
  private void use(TableSpec target) {
    if (target == table) {
      return;
    }
    places = KeyColumns.of(requireNonNull(request), target, keysOnly);
    show(
        Arrays.stream(places)
            .mapToObj(place -> ResultColumn.of(target.name(), target.columns().get(place)))
            .collect(toImmutableList()));

    table = target;
  }

  /** Only statements of several kinds get here with rows, and the last one's columns win. */
  private void show(ImmutableList<ResultColumn> next) {
    if (!next.equals(columns)) {
      columns = next;
      rows.clear();
    }
  }

  /** Takes the keys from the call of an adapted command. */
  void add(Call call) {
    if (table == null && call.program().kind() == Program.Kind.QUERY) {
      Rows returned = call.results().get(0);
      show(returned.columns());
      rows.addAll(returned.rows());
      return;
    }
    TableSpec target = call.insertedInto();
    if (target != null && request != null) {
      use(target);
    }
    if (call.program().kind() == Program.Kind.QUERY) {
      keep(call.results().get(0).rows(), IntStream.range(0, columns.size()).toArray());
    } else {
      keep(call.insertedRows(), places);
    }
  }

  private void keep(List<@Nullable Object[]> changed, int[] wanted) {
    for (@Nullable Object[] row : wanted.length == 0 ? List.<@Nullable Object[]>of() : changed) {
      @Nullable Object[] keys = new Object[wanted.length];
      Arrays.setAll(keys, i -> row[wanted[i]]);
      rows.add(keys);
    }
  }

  Rows toRows() {
    return new Rows(columns, rows);
  }
}
