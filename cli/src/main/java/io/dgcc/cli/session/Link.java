package io.dgcc.cli.session;

import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.ImmutableList;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.driver.backend.Backend;
import io.dgcc.driver.backend.Expect;
import io.dgcc.driver.backend.PreparedRunner;
import io.dgcc.driver.backend.ResultSink;
import io.dgcc.driver.backend.StatementRunner;
import io.dgcc.driver.backend.TextRunner;
import io.dgcc.engine.program.Parameter;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.engine.result.Rows;
import io.dgcc.parser.Letters;
import io.dgcc.parser.NameCase;
import io.dgcc.parser.ast.Control;
import io.dgcc.parser.ast.Dml;
import io.dgcc.parser.ast.Statement;
import io.dgcc.planner.text.SqlText;
import io.dgcc.session.Client;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A connection to a database, in this process or on a server. Failures are thrown as {@link
 * DbException}.
 */
public final class Link implements AutoCloseable {
  /**
   * What a statement gave.
   *
   * @param results its result sets and then, as one row, its OUT parameters
   * @param changedRows for an INSERT, UPDATE, DELETE or MERGE; else -1
   */
  public record Outcome(List<Rows> results, long changedRows) {}

  private static final int STREAMED_ROWS = 1_000;

  private final Backend backend;
  private final Outline outline;
  private final TextRunner texts;
  private final Consumer<String> notes;
  private volatile @Nullable PreparedRunner prepared;
  private volatile boolean cancelled;

  private static final class Gathered implements ResultSink {
    final List<Rows> results = new ArrayList<>();
    long changedRows = -1;

    @Override
    public void add(Rows rows) {
      results.add(rows);
    }

    @Override
    public void add(long count, boolean ofWrite) {
      changedRows = ofWrite ? count : -1;
    }
  }

  /** {@code notes} hears what the user should know beside the results. */
  public Link(Backend backend, Consumer<String> notes) {
    this.backend = backend;
    this.outline = new Outline(backend);
    this.texts = backend.statement();
    this.notes = notes;
    backend.warnings().forEach(notes);
  }

  public Backend backend() {
    return backend;
  }

  /** A client whose catalogue and schema are the database's now. It may have none of the rows. */
  public Client outline() {
    return outline.current(schema());
  }

  /** The current schema, as its name is stored. */
  public String schema() {
    return seesLowerCase() ? NameCase.swap(backend.schema()) : backend.schema();
  }

  /** SQL that was made of stored names, as this connection must write it. */
  public String spelled(String sql) {
    return seesLowerCase() ? NameCase.withQuotedNames(sql, NameCase::swap) : sql;
  }

  private boolean seesLowerCase() {
    return !backend.catalogName().equals(Letters.upper(backend.catalogName()));
  }

  /** Runs one statement, in which {@code ?} may stand for an OUT parameter. */
  @CanIgnoreReturnValue
  public Outcome execute(String sql) {
    Gathered gathered = new Gathered();
    try {
      texts.run(sql, Expect.ANYTHING, gathered);
    } catch (DbException e) {
      if (!e.is(SqlState.PARAMETER_NOT_SET) || SqlText.statement(sql).parameterCount() == 0) {
        throw e;
      }
      return executeWithMarkers(sql);
    } finally {
      tellNotes(texts);
    }
    return new Outcome(gathered.results, gathered.changedRows);
  }

  private Outcome executeWithMarkers(String sql) {
    Statement statement = SqlText.statement(sql).statement();
    PreparedRunner runner = backend.prepare(sql);
    @Nullable Object[] values = new Object[runner.markerCount()];
    if (statement instanceof Control.Explain) {
      return execute(runner, values);
    }
    List<Parameter> outputs = runner.parameters();
    if (!(statement instanceof Dml.Call)
        || outputs.stream().anyMatch(parameter -> parameter.in() && !parameter.out())) {
      throw SqlState.PARAMETER_NOT_SET.error(
          "Here ? can only stand for an OUT parameter of a procedure");
    }
    runner.keepOutputs();
    Outcome outcome = execute(runner, values.clone());
    Arrays.setAll(values, runner::output);
    outcome
        .results()
        .add(
            new Rows(
                IntStream.range(0, values.length)
                    .mapToObj(
                        i ->
                            ResultColumn.of(
                                outputs.get(i).name(),
                                requireNonNullElse(runner.ranAs(i), outputs.get(i)).type()))
                    .collect(ImmutableList.toImmutableList()),
                Collections.<@Nullable Object[]>singletonList(values)));
    return outcome;
  }

  /** Runs a query whose rows may come a few at a time. */
  public Outcome stream(String sql) {
    Gathered gathered = new Gathered();
    texts.fetchSize(STREAMED_ROWS);
    try {
      texts.run(sql, Expect.ROWS, gathered);
      return new Outcome(gathered.results, -1);
    } finally {
      texts.fetchSize(0);
    }
  }

  /** Runs one statement with a value for each {@code ?}. */
  @CanIgnoreReturnValue
  public Outcome execute(PreparedRunner runner, @Nullable Object[] arguments) {
    Gathered gathered = new Gathered();
    runner.begin(null);
    prepared = runner;
    if (cancelled) {
      runner.cancel();
    }
    try {
      while (!runner.run(arguments, Expect.ANYTHING, gathered)) {
        // The arguments go by place, so they suit a routine that has changed.
      }
    } finally {
      prepared = null;
      tellNotes(runner);
    }
    return new Outcome(gathered.results, gathered.changedRows);
  }

  private void tellNotes(StatementRunner runner) {
    runner.notes().forEach(notes);
    runner.clearNotes();
  }

  /** Lets statements run again after {@link #cancel}. */
  public void resume() {
    cancelled = false;
    texts.begin(null);
  }

  /** Fails the running statement, and later ones until {@link #resume}. Any thread may call it. */
  public void cancel() {
    cancelled = true;
    texts.cancel();
    PreparedRunner running = prepared;
    if (running != null) {
      running.cancel();
    }
  }

  /** Warns if closing now would roll changes back. */
  public void warnOfRollback(Consumer<String> out) {
    if (!backend.isClosed() && backend.tools().hasUncommittedChanges()) {
      out.accept("The last transaction was not committed, so it was rolled back.");
    }
  }

  @Override
  public void close() {
    outline.close();
    backend.close();
  }
}
