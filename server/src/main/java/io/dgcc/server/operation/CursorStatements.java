package io.dgcc.server.operation;

import com.google.common.math.LongMath;
import com.google.common.primitives.Longs;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.planner.postgres.PgNames;
import io.dgcc.server.backend.Backend;
import io.dgcc.server.backend.Cursor;
import io.dgcc.server.backend.Operation;
import io.dgcc.server.backend.Portal;
import io.dgcc.server.backend.Result;
import io.dgcc.server.backend.Task;
import io.dgcc.server.dialect.PgStatement;
import io.dgcc.server.dialect.PgToken.Kind;
import io.dgcc.server.format.Decoder;
import io.dgcc.server.message.PgState;
import io.dgcc.server.syntax.Words;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** DECLARE, FETCH, MOVE and CLOSE. */
final class CursorStatements {
  private CursorStatements() {}

  static Operation declare(PgStatement text, Backend backend) {
    Words in = new Words(text, 1);
    String name = PgNames.swap(in.name());
    while (!in.take("CURSOR")) {
      if (in.is("SCROLL") || in.is("BINARY")) {
        throw DbException.unsupported("A " + in.name() + " cursor");
      } else if (!in.take("NO", "SCROLL") && !in.take("INSENSITIVE") && !in.take("ASENSITIVE")) {
        throw in.expected("CURSOR");
      }
    }
    boolean holdable = !in.take("WITHOUT", "HOLD") && in.take("WITH", "HOLD");
    in.expect("FOR");
    PgStatement query = in.rest();
    backend.current = query;
    if (!(Operations.plain(query, backend) instanceof Planned planned && planned.isQuery())) {
      throw SqlState.SYNTAX_ERROR.error("A cursor is declared for a query");
    }
    return new Declaration(name, holdable, query, planned, backend);
  }

  private record Declaration(
      String name, boolean holdable, PgStatement text, Planned query, Backend backend)
      implements Operation {
    @Override
    public List<DataType> parameterTypes() {
      return query.parameterTypes();
    }

    @Override
    public Task begin(@Nullable Object[] arguments, boolean alone) {
      if (alone && !holdable && !backend.block.isEntered()) {
        throw PgState.NO_TRANSACTION.error("DECLARE needs a transaction, or WITH HOLD");
      }
      backend.current = text;
      Task running = query.begin(arguments, alone);
      return () -> {
        Result result = running.poll();
        if (result != null) {
          backend.names.add(name, new Portal(Objects.requireNonNull(result.rows()), holdable));
        }
        return result == null ? null : Result.of("DECLARE CURSOR");
      };
    }
  }

  static Operation fetch(PgStatement text, Backend backend) {
    Words in = new Words(text, 1);
    boolean alone = text.tokens().size() == 2;
    long count = alone || in.take("NEXT") ? 1 : count(in);
    if (!in.take("FROM")) {
      in.take("IN");
    }
    String name = PgNames.swap(in.name());
    in.expectEnd();
    return text.word(0).equals("FETCH")
        ? new Fetch(name, count, backend)
        : (arguments, lone) -> move(rowsOf(name, backend), count, backend);
  }

  private static long count(Words in) {
    in.take("FORWARD");
    if (in.take("ALL")) {
      return Long.MAX_VALUE;
    }
    Long count = in.is(Kind.NUMBER) ? Longs.tryParse(in.next("a count").value()) : Long.valueOf(1);
    if (count == null
        || count == 0
        || Stream.of("PRIOR", "FIRST", "LAST", "ABSOLUTE", "RELATIVE", "BACKWARD", "-")
            .anyMatch(in::is)) {
      throw DbException.unsupported("Moving a cursor in any way but forward by some rows");
    }
    return count;
  }

  private static Cursor rowsOf(String name, Backend backend) {
    Cursor rows = backend.names.portal(name).result.rows();
    if (rows == null) {
      throw PgState.WRONG_STATE.error("The portal has not run, or has no rows");
    }
    return rows;
  }

  private static Task move(Cursor rows, long count, Backend backend) {
    long from = rows.position();
    return () ->
        rows.send(LongMath.saturatedAdd(from, count), (row, out) -> {}, backend)
            ? Result.of("MOVE " + (rows.position() - from))
            : null;
  }

  private record Fetch(String name, long count, Backend backend) implements Operation {
    @Override
    public @Nullable List<ResultColumn> columns(List<Decoder> parameters) {
      Portal portal = backend.names.findPortal(name);
      return portal == null ? null : portal.columns;
    }

    /** A prepared FETCH may outlive its cursor, and meet another of the same name. */
    @Override
    public boolean hasLateColumns() {
      return true;
    }

    @Override
    public Task begin(@Nullable Object[] arguments, boolean alone) {
      return Task.done(new Result("FETCH", true, rowsOf(name, backend), count, List.of(), false));
    }
  }

  static Operation close(PgStatement text, Backend backend) {
    Words in = new Words(text, 1);
    String name = in.take("ALL") ? null : PgNames.swap(in.name());
    in.expectEnd();
    return name == null
        ? Operations.doing("CLOSE CURSOR ALL", backend.names::closePortals)
        : Operations.doing(
            "CLOSE CURSOR",
            () -> {
              backend.names.portal(name);
              backend.names.closePortal(name);
            });
  }
}
