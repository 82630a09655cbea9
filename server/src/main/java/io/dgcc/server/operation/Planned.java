package io.dgcc.server.operation;

import io.dgcc.engine.call.Call;
import io.dgcc.engine.call.CallState;
import io.dgcc.engine.call.Way;
import io.dgcc.engine.journal.Origin;
import io.dgcc.engine.program.Parameter;
import io.dgcc.engine.program.Program;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.engine.result.Rows;
import io.dgcc.parser.ast.Dml;
import io.dgcc.parser.ast.Statement;
import io.dgcc.planner.postgres.PgType;
import io.dgcc.planner.prepare.Prepared;
import io.dgcc.server.backend.Backend;
import io.dgcc.server.backend.Cursor;
import io.dgcc.server.backend.Operation;
import io.dgcc.server.backend.Result;
import io.dgcc.server.backend.Task;
import io.dgcc.server.dialect.PgStatement;
import io.dgcc.server.format.Decoder;
import io.dgcc.session.Client;
import io.dgcc.session.Command;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.type.DataType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.jspecify.annotations.Nullable;

/** A query, a write or a call: what the engine runs with no thread waiting. */
final class Planned implements Operation {
  private final Command command;
  private final Statement statement;
  private final PgStatement text;
  private final boolean asQuery;
  private final Backend backend;
  private boolean late;

  /** With {@code asQuery}, the statement is a call that the client has written as a query. */
  Planned(Command command, PgStatement text, boolean asQuery, Backend backend) {
    this.command = command;
    this.text = text;
    this.asQuery = asQuery;
    this.backend = backend;
    statement = command.prepared().statement();
  }

  boolean isQuery() {
    return command.isQuery();
  }

  /**
   * Whether it calls a procedure with nothing but parameters and literals, and so gets all its
   * outputs.
   */
  boolean isDirectCall() {
    return program(arguments(new Object[command.prepared().parameterCount()])).origin()
        instanceof Origin.Routine;
  }

  private @Nullable Object[] arguments(@Nullable Object[] given) {
    int count = command.prepared().parameterCount();
    return command.arguments().length == count
        ? command.arguments()
        : given.length == count ? given : Arrays.copyOf(given, count);
  }

  private Prepared prepared() {
    Prepared prepared = command.prepared();
    return prepared.readsVariables()
        ? prepared.with(backend.client.session().profile().variables())
        : prepared;
  }

  private Program program(@Nullable Object[] arguments) {
    Client client = backend.client;
    return prepared().resolve(client.catalog(), arguments, client.zone().id()).program();
  }

  @Override
  public List<DataType> parameterTypes() {
    return prepared().describe().parameters().stream().map(Parameter::type).toList();
  }

  @Override
  public @Nullable List<ResultColumn> columns(List<Decoder> parameters) {
    Program program = typedProgram(parameters);
    if (program.kind() != Program.Kind.ROUTINE) {
      return program.kind() == Program.Kind.QUERY ? traced(program.columns()) : null;
    }
    List<ResultColumn> outputs = outputs(program);
    late = outputs.isEmpty();
    return !late ? outputs : asQuery ? nothing() : null;
  }

  /**
   * A value that fits its type may still not fit where it goes, as a string does not for a number.
   */
  private Program typedProgram(List<Decoder> parameters) {
    try {
      return program(arguments(parameters.stream().map(Decoder::sample).toArray()));
    } catch (DbException failure) {
      if (!failure.sqlState().startsWith("22")) {
        throw failure;
      }
      return program(arguments(new Object[parameters.size()]));
    }
  }

  /** The columns, with those of RETURNING traced to the table that is written. */
  private List<ResultColumn> traced(List<ResultColumn> columns) {
    Dml write = statement instanceof Dml.Delta delta ? delta.bare() : null;
    SqlIdentifier target =
        write instanceof Dml.Insert insert
            ? insert.table()
            : write instanceof Dml.Update update
                ? update.target().table()
                : write instanceof Dml.Delete delete ? delete.target().table() : null;
    if (target == null) {
      return columns;
    }
    Catalog catalog = backend.client.catalog();
    QualifiedName table = backend.client.standpoint().find(target.names, catalog::hasRelation);
    return columns.stream()
        .map(
            each ->
                each.table() == null || catalog.hasRelation(each.table())
                    ? each
                    : new ResultColumn(
                        each.label(),
                        each.name(),
                        table,
                        each.type(),
                        each.nullable(),
                        each.identity()))
        .toList();
  }

  private static List<ResultColumn> outputs(Program program) {
    List<ResultColumn> columns = new ArrayList<>();
    for (Parameter parameter : program.parameters()) {
      if (parameter.out()) {
        columns.add(ResultColumn.of(parameter.name(), parameter.type()));
      }
    }
    return columns;
  }

  /** The one column that PostgreSQL has for a function that returns nothing. */
  private List<ResultColumn> nothing() {
    return List.of(
        ResultColumn.of(
            text.tokens().get(text.word(2).equals(".") ? 3 : 1).value(), PgType.VOID.dataType()));
  }

  @Override
  public boolean hasLateColumns() {
    return late;
  }

  /** A read would go into a batch behind the calls in flight, and a long one would hold it up. */
  @Override
  public boolean mayFollow() {
    return statement instanceof Dml && !(statement instanceof Dml.Query);
  }

  @Override
  public Task begin(@Nullable Object[] arguments, boolean alone) {
    if (!alone) {
      backend.block.enter();
    }
    Call call = backend.start(new Command(command.prepared(), arguments(arguments)));
    boolean flies =
        backend.block.isEntered()
            ? call.state() == CallState.ENDED && call.tellsOnlyACount()
            : call.way() == Way.BATCH;
    return new Task() {
      @Override
      public @Nullable Result poll() {
        return call.state() == CallState.ANSWERED ? resultOf(call) : null;
      }

      @Override
      public @Nullable Call inFlight() {
        return flies ? call : null;
      }

      /** It evaluates a query without a table while it plans, and a write before it describes. */
      @Override
      public @Nullable List<ResultColumn> columnsBeforeFailure() {
        Program program = call.lastProgram();
        return program != null
                && statement instanceof Dml.Query
                && text.tokens().stream().anyMatch(token -> token.is("FROM"))
            ? program.columns()
            : null;
      }
    };
  }

  private Result resultOf(Call call) {
    DbException failure = call.failure();
    if (failure != null) {
      throw failure;
    }
    Program program = call.program();
    return switch (program.kind()) {
      case UPDATE, DEFINITION -> Result.of(Tags.counted(statement) + " " + call.updateCount());
      case QUERY -> {
        Rows result = call.results().get(0);
        Cursor rows =
            statement instanceof Dml.Delta
                ? new Cursor(traced(result.columns()), result.rows())
                : new Cursor(result);
        yield statement instanceof Dml
            ? Result.of(Tags.counted(statement), true, rows)
            : Result.of(text.word(0), false, rows);
      }
      case ROUTINE -> {
        List<Cursor> sets =
            call.hasCursors() ? call.results().stream().map(Cursor::new).toList() : List.of();
        Cursor rows =
            program.hasOutputs()
                ? outputRow(call)
                : asQuery ? Cursor.ofRow(nothing(), new Object[] {""}) : null;
        yield new Result(
            asQuery ? "SELECT" : "CALL", asQuery, rows, -1, sets, !program.hasOutputs());
      }
    };
  }

  private static Cursor outputRow(Call call) {
    List<Parameter> parameters = call.program().parameters();
    List<@Nullable Object> values = new ArrayList<>();
    for (int i = 0; i < parameters.size(); i++) {
      if (parameters.get(i).out()) {
        values.add(call.outputs()[i]);
      }
    }
    return Cursor.ofRow(outputs(call.program()), values.toArray());
  }
}
