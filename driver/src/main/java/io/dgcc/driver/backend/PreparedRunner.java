package io.dgcc.driver.backend;

import io.dgcc.engine.program.Parameter;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.storage.error.DbException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs a text that was parsed once. The markers of all its statements are counted together, from 0.
 */
public interface PreparedRunner extends StatementRunner {
  int markerCount();

  /** One for each marker. Only those of the first statement have a known type. */
  List<Parameter> parameters();

  /** The columns of the first statement's result, if they are known before it runs. */
  List<ResultColumn> columns();

  /** An object that stays the same for as long as the {@link #parameters} do. */
  Object version();

  /** Has the {@link #parameters} show what other connections have just done to the schema. */
  void refresh();

  /** Has each execution keep the outputs of its first statement. */
  void keepOutputs();

  /**
   * Runs the statements, of which the first must give what is expected. If it keeps outputs, it may
   * run nothing and return false, once, because the {@link #version} turned out to be an old one.
   */
  boolean run(@Nullable Object[] arguments, Expect expect, ResultSink results);

  /** Returns JDBC's count for each entry, and lists the first failures. */
  long[] runBatch(List<@Nullable Object[]> entries, List<DbException> failures);

  /** Whether this execution has kept outputs. */
  boolean hasOutputs();

  /** What a marker stood for when it ran. The routine may have been replaced since. */
  @Nullable Parameter ranAs(int marker);

  /** The value of a marker that {@link #ranAs} an output. */
  @Nullable Object output(int marker);
}
