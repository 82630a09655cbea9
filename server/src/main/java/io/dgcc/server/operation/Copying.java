package io.dgcc.server.operation;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.call.Haste;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.server.backend.Backend;
import io.dgcc.server.backend.Cursor;
import io.dgcc.server.backend.Operation;
import io.dgcc.server.backend.Portal;
import io.dgcc.server.backend.Result;
import io.dgcc.server.backend.Task;
import io.dgcc.server.copy.Copy;
import io.dgcc.server.copy.CopyIn;
import io.dgcc.server.copy.CopyOut;
import io.dgcc.server.dialect.PgStatement;
import io.dgcc.server.host.Limit;
import io.dgcc.server.message.Fields;
import io.dgcc.server.message.Message;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.type.Literals;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** COPY, which has messages of its own in either direction. */
final class Copying implements Operation {
  private final Copy copy;
  private final Backend backend;

  Copying(PgStatement text, Backend backend) {
    this.backend = backend;
    copy = Copy.read(text);
  }

  @Override
  public Task begin(@Nullable Object[] arguments, boolean alone) {
    Haste.check();
    backend.current = copy.table().isEmpty() ? copy.query() : null;
    return copy.fromClient() ? receive() : send(alone);
  }

  /** The columns that were named, or else those that an INSERT can fill. */
  private List<ResultColumn> columns(Table table) {
    List<Column> all = table.spec().columns();
    List<Column> chosen =
        copy.columns().isEmpty()
            ? all.stream().filter(column -> column.visible() && !column.isComputed()).toList()
            : copy.columns().stream().map(name -> all.get(placeOf(name, table))).toList();
    return chosen.stream().map(column -> ResultColumn.of(table.spec().name(), column)).toList();
  }

  private static int placeOf(String column, Table table) {
    int place = table.spec().indexOf(column);
    if (place < 0) {
      throw SqlState.COLUMN_NOT_FOUND.error(
          "Column \"" + column + "\" not found in " + table.spec().name());
    }
    return place;
  }

  private @Nullable Table table() {
    Catalog catalog = backend.client.catalog();
    return copy.table().isEmpty()
        ? null
        : catalog
            .tables()
            .get(backend.client.standpoint().find(copy.table(), catalog::hasRelation));
  }

  private Task send(boolean alone) {
    Table table = table();
    PgStatement text =
        table == null
            ? copy.query()
            : copy.queryOf(columns(table).stream().map(ResultColumn::name).toList());
    if (!(Operations.plain(text, backend) instanceof Planned query && query.isQuery())
        || text.parameterCount() > 0) {
      throw DbException.unsupported("COPY of a statement that gives no rows, or has parameters,");
    }
    Task running = query.begin(new Object[0], alone);
    return new Task() {
      private @Nullable Cursor rows;
      private @Nullable CopyOut out;

      @Override
      public @Nullable Result poll() {
        if (rows == null || out == null) {
          Result result = running.poll();
          if (result == null) {
            return null;
          }
          rows = requireNonNull(result.rows());
          // As the unnamed portal, the rows are closed whatever happens.
          backend.names.add("", new Portal(rows, false));
          out = new CopyOut(copy.options(), rows.columns(), backend.client);
          out.begin(backend.outbox.front());
        }
        if (!rows.send(Long.MAX_VALUE, out, backend)) {
          return null;
        }
        out.end(backend.outbox.front());
        return Result.of("COPY " + rows.position());
      }
    };
  }

  private Task receive() {
    Table table = table();
    if (table == null) {
      throw SqlState.TABLE_NOT_FOUND.error(
          "Table \"" + String.join(".", copy.table()) + "\" not found; COPY can fill only a table");
    }
    CopyIn in =
        new CopyIn(
            copy,
            table.spec().name(),
            columns(table),
            backend.runner,
            backend.host.limit(Limit.MESSAGE_BYTES));
    backend.block.enter();
    in.begin(backend.outbox.front());
    backend.outbox.demand();
    return () -> {
      try {
        return take(in);
      } catch (DbException failure) {
        backend.where = in.place();
        throw failure;
      }
    };
  }

  private @Nullable Result take(CopyIn in) {
    for (Message next = backend.inbox.peek();
        !backend.runner.isCancelled();
        next = backend.inbox.peek()) {
      if (next == null) {
        return null;
      } else if ("dcfHS".indexOf(next.type()) < 0) {
        throw Fields.violation(
            "A message of type " + next.type() + " has come in the middle of a COPY");
      }
      Haste.check();
      backend.inbox.remove();
      switch (next.type()) {
        case 'd' -> {
          backend.client.session().touch();
          in.add(next.body());
        }
        case 'c' -> {
          return Result.of("COPY " + in.finish());
        }
        case 'f' ->
            throw SqlState.CANCELLED.error(
                "The client gave up the COPY: " + Literals.excerpt(next.fields().string()));
        // A client sends Flush and Sync before it knows that its statement is a COPY.
        default -> {}
      }
    }
    throw SqlState.CANCELLED.error("The statement was cancelled");
  }
}
