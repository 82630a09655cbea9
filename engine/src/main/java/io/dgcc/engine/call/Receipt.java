package io.dgcc.engine.call;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import io.dgcc.engine.journal.Origin;
import io.dgcc.engine.program.Action;
import io.dgcc.engine.program.Parameter;
import io.dgcc.engine.program.Program;
import io.dgcc.engine.result.RowSource;
import io.dgcc.engine.result.Rows;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.Table;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that a call's answer tells, with nothing that keeps a program or a table alive.
 *
 * @param inTransaction whether a transaction was open after it
 * @param ofRoutine whether the parameters are a routine's own, and not a statement's markers
 * @param parameters none, unless some are outputs
 * @param streams whether more rows were to follow those of its one result
 */
public record Receipt(
    boolean inTransaction,
    @Nullable DbException failure,
    Program.Kind kind,
    long updateCount,
    boolean ofRoutine,
    ImmutableList<Parameter> parameters,
    List<@Nullable Object> outputs,
    List<Rows> results,
    boolean streams,
    @Nullable Inserted inserted) {
  /** The rows from which a statement's generated keys are taken. */
  public record Inserted(
      QualifiedName table, List<String> columns, List<@Nullable Object[]> rows) {}

  private static final Origin SOME_ROUTINE = new Origin.Routine(new QualifiedName("", ""));

  /** The receipt of a failure or, with none, of a step of a transaction. */
  public static Receipt of(@Nullable DbException failure, boolean inTransaction) {
    return new Receipt(
        inTransaction,
        failure,
        Program.Kind.UPDATE,
        0,
        false,
        ImmutableList.of(),
        List.of(),
        List.of(),
        false,
        null);
  }

  public static Receipt of(Call call, boolean inTransaction) {
    Program program = call.lastProgram();
    if (call.failure() != null || program == null) {
      return of(call.failure(), inTransaction);
    }
    boolean tells = program.hasOutputs();
    List<Rows> results =
        call.hasCursors() || program.kind() == Program.Kind.QUERY ? call.results() : List.of();
    TableSpec table = call.insertedInto();
    return new Receipt(
        inTransaction,
        null,
        program.kind(),
        call.updateCount(),
        program.origin() instanceof Origin.Routine,
        tells ? program.parameters() : ImmutableList.of(),
        tells
            ? Arrays.asList(Arrays.copyOf(call.outputs(), program.parameters().size()))
            : List.of(),
        results,
        !results.isEmpty() && results.get(0).more() != null,
        table == null ? null : new Inserted(table.name(), namesIn(table), call.insertedRows()));
  }

  private static List<String> namesIn(TableSpec table) {
    return table.columns().stream().map(Column::name).toList();
  }

  /** Whether both tell the same, and no more than a count. */
  public boolean isAsPlainAs(Receipt other) {
    return isPlain()
        && other.isPlain()
        && inTransaction == other.inTransaction
        && kind == other.kind
        && updateCount == other.updateCount
        && ofRoutine == other.ofRoutine;
  }

  public boolean isPlain() {
    return failure == null && parameters.isEmpty() && results.isEmpty() && inserted == null;
  }

  /** Answers a call that has not run. */
  public void answer(Call call, Catalog catalog) {
    Table table = inserted == null ? null : catalog.tables().get(inserted.table);
    if (failure != null) {
      call.fail(failure);
    } else if (inserted != null
        && (table == null || !namesIn(table.spec()).equals(inserted.columns))) {
      call.fail(answerLost("its table has changed since"));
    } else {
      call.repeat(
          new Program(
              kind,
              catalog,
              ofRoutine ? SOME_ROUTINE : null,
              parameters,
              ImmutableList.of(),
              0,
              0,
              Program.Traits.READS,
              frame -> Action.NEXT,
              null),
          outputs.toArray(),
          results,
          updateCount);
      if (streams) {
        call.stream(new Rows(results.get(0).columns(), results.get(0).rows(), new LostRows()));
      } else if (inserted != null) {
        call.repeatInserted(requireNonNull(table).spec(), inserted.rows);
      }
    }
    call.moveTo(CallState.ANSWERED);
  }

  /** What stands for the answer to something that has run. */
  public static DbException answerLost(String why) {
    return SqlState.OUTCOME_UNKNOWN.error(
        "This was carried out before the connection failed over, but its answer is lost, since "
            + why);
  }

  /** The failure of a result that was being streamed. */
  public static DbException rowsLost() {
    return SqlState.DEADLOCK.error(
        "The rest of the result was lost when the connection failed over; run the query again");
  }

  private static final class LostRows implements RowSource {
    @Override
    public List<@Nullable Object[]> fetch() {
      throw rowsLost();
    }

    @Override
    public void fetchSize(int rows) {}

    @Override
    public void cancel() {}

    @Override
    public void close() {}
  }
}
