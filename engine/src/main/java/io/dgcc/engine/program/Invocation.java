package io.dgcc.engine.program;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.primitives.Longs;
import io.dgcc.engine.expr.CallContext;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.Trail;
import io.dgcc.engine.journal.Entry;
import io.dgcc.engine.journal.Origin;
import io.dgcc.engine.result.OpenCursor;
import io.dgcc.engine.result.Rows;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.rights.Privilege;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.ChangeList;
import io.dgcc.storage.table.RowChange;
import io.dgcc.storage.table.Table;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One run of a program: what goes in and what comes out. The engine's threads write the outcome,
 * and the caller reads it only once the call has been answered.
 */
public class Invocation extends CallContext {
  private static final @Nullable Object[] NO_VALUES = {};
  private static final int TOUCHED_ELEMENTS = 64;
  private static final int ELEMENTS_PER_LINE = 2;

  private @Nullable Program program;
  private @Nullable Object[] inputs = NO_VALUES;
  private @Nullable Object[] outputs = NO_VALUES;
  private @Nullable Trail results;
  private @Nullable Trail draws;
  private long updateCount;
  private @Nullable DbException failure;
  private @Nullable List<RowChange> changes;
  private boolean wrote;
  private @Nullable Catalog defined;

  /** What DDL has filled, and the rows that the log must hold of that. */
  private List<Table> filledTables = List.of();

  private @Nullable List<List<RowChange>> filledRows;

  protected final void resolved(Plan.Resolved resolved) {
    program = resolved.program();
    inputs = resolved.inputs();
  }

  protected final boolean isResolvedFor(Catalog catalog) {
    return program != null && program.catalog() == catalog;
  }

  public final Program program() {
    return requireNonNull(program);
  }

  public final @Nullable Object[] inputs() {
    return inputs;
  }

  /**
   * Reads the inputs, which another core wrote, into this one's cache. The result means nothing.
   */
  public final long touchInputs() {
    long sum = 0;
    for (Object input : inputs) {
      if (input instanceof Long number) {
        sum += number;
      } else if (input instanceof String text && !text.isEmpty()) {
        sum += text.charAt(text.length() / 2) + text.charAt(text.length() - 1);
      } else if (input instanceof Object[] elements) {
        for (int i = 0; i < Math.min(elements.length, TOUCHED_ELEMENTS); i += ELEMENTS_PER_LINE) {
          sum += elements[i] instanceof Long number ? number : 0;
        }
      }
    }
    return sum;
  }

  /** The variables as the program starts with them. */
  public final @Nullable Object[] firstValues() {
    @Nullable Object[] values = new Object[program().valueCount()];
    putInputs(values);
    return values;
  }

  final void putInputs(@Nullable Object[] values) {
    for (int i = 0; i < inputs.length; i++) {
      values[Frame.HIDDEN_VALUES + i] = inputs[i];
    }
  }

  /**
   * Runs the whole program in a frame that has its {@link #firstValues}. The caller undoes a
   * failure.
   */
  public final void run(Frame frame) {
    Action.raise(program().body().run(frame), frame);
    finish(frame.values);
  }

  /** Takes the outcome from the variables as the program left them. */
  public final void finish(@Nullable Object[] values) {
    Program ran = program();
    results = (Trail) values[Frame.RESULTS];
    draws = (Trail) values[Frame.COUNTER_DRAWS];
    if (ran.kind() == Program.Kind.DEFINITION) {
      defined = (Catalog) values[ran.resultPlace()];
    }
    if (ran.kind() != Program.Kind.ROUTINE && values[Frame.ROW_COUNT] instanceof Long count) {
      updateCount = count;
    } else if (ran.hasOutputs()) {
      @Nullable Object[] kept = new Object[ran.parameters().size()];
      for (int i = 0; i < kept.length; i++) {
        kept[i] = ran.parameters().get(i).out() ? values[Frame.HIDDEN_VALUES + i] : null;
      }
      outputs = kept;
    }
  }

  /** Takes the outcome of a run elsewhere, which a program that does nothing describes. */
  public final void repeat(Program shape, @Nullable Object[] values, List<Rows> sets, long count) {
    program = shape;
    outputs = values;
    updateCount = count;
    for (Rows rows : sets) {
      results = Trail.extend(results, new OpenCursor(rows.columns(), rows.rows()));
    }
  }

  /** The program that the call was last resolved to, if any. */
  public final @Nullable Program lastProgram() {
    return program;
  }

  /** The catalogue that DDL has made, which the call then lets go of. */
  public final Catalog takeDefined() {
    Catalog made = requireNonNull(defined);
    defined = null;
    return made;
  }

  /** Forgets an attempt that was undone. */
  public void reset() {
    failure = null;
    changes = null;
    wrote = false;
    dependsOnHost = false;
    loggedSql = null;
    filledTables = List.of();
    filledRows = null;
  }

  /** Whether running the call again gives the same on any JVM, so far. */
  public final boolean isPortable() {
    return !dependsOnHost;
  }

  @Override
  protected final void filled(Table table) {
    filledTables = ImmutableList.<Table>builder().addAll(filledTables).add(table).build();
  }

  /** Has the log hold the rows that the call's DDL computed. */
  final void keepFilledRows() {
    filledRows = filledTables.stream().map(ChangeList::inserting).toList();
  }

  public final void fail(DbException cause) {
    DbException.Quotation row = cause.quotation();
    failure =
        row == null || mayRead(new QualifiedName(row.schema(), row.table()))
            ? cause
            : cause.unquoted();
  }

  /** A call that has met a row has a program, whose catalogue has the privileges. */
  private boolean mayRead(QualifiedName table) {
    String login = readProfile().login();
    return login == null
        || QualifiedName.isTemporary(table.schema())
        || (program != null && program.catalog().rights().allows(login, Privilege.SELECT, table));
  }

  public final @Nullable DbException failure() {
    return failure;
  }

  /** Notes that the call changed something, so that it must be logged. */
  public final void wrote() {
    wrote = true;
  }

  /** Notes the rows that a call changed which is not logged as a command. */
  public final void changed(List<RowChange> rows) {
    changes = rows;
  }

  /** What the log must hold of this call, if anything. */
  public final @Nullable Entry entry() {
    if (!isLogged()) {
      return null;
    }
    if (changes != null) {
      return new Entry.Changes(changes);
    }
    long[] drawn = draws == null ? new long[0] : Longs.toArray(Trail.toList(draws, Long.class));
    Origin origin = requireNonNull(program().origin());
    return new Entry.Command(
        loggedSql != null && origin instanceof Origin.Definition definition
            ? new Origin.Definition(loggedSql, definition.schema(), definition.path())
            : origin,
        inputs,
        number,
        nowMicros,
        zone,
        seed,
        drawn,
        null,
        filledRows);
  }

  public final boolean isLogged() {
    return failure == null && (wrote || (changes != null && !changes.isEmpty()));
  }

  /** The final value of each parameter that is an output, and null for the others. */
  public final @Nullable Object[] outputs() {
    return outputs;
  }

  public final boolean hasCursors() {
    return results != null;
  }

  public final Outcome outcome() {
    return new Outcome(program(), outputs, results);
  }

  public List<Rows> results() {
    return outcome().results();
  }

  public final long updateCount() {
    return updateCount;
  }
}
