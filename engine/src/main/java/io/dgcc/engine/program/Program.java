package io.dgcc.engine.program;

import com.google.common.collect.ImmutableList;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.journal.Origin;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.storage.table.Catalog;
import org.jspecify.annotations.Nullable;

/**
 * A compiled procedure, function or statement, valid for one catalogue.
 *
 * <p>Parameter {@code i} lives at {@code Frame.HIDDEN_VALUES + i}. A function leaves its result,
 * and DDL its new catalogue, in the place after the parameters.
 *
 * @param origin how the log names the program; null if its calls are logged as changed rows
 * @param columns the result's columns, if the program is a query
 * @param chopping how to cut a call into pieces; null if a call may touch anything
 */
public record Program(
    Kind kind,
    Catalog catalog,
    @Nullable Origin origin,
    ImmutableList<Parameter> parameters,
    ImmutableList<ResultColumn> columns,
    int valueCount,
    int slotCount,
    Traits traits,
    Action body,
    @Nullable Chopping chopping) {

  /** What a program is, which decides how it answers. */
  public enum Kind {
    /** One result set. */
    QUERY,
    /** An update count. */
    UPDATE,
    /** Output parameters and any number of result sets. */
    ROUTINE,
    /** A new catalogue. */
    DEFINITION
  }

  /**
   * What a program may do besides reading.
   *
   * @param writes whether it may change a table
   * @param counts whether it may use a counter
   * @param holds whether it has a {@code FOR UPDATE}
   * @param skipsLocked whether that has {@code SKIP LOCKED}
   */
  public record Traits(boolean writes, boolean counts, boolean holds, boolean skipsLocked) {
    public static final Traits READS = new Traits(false, false, false, false);
    public static final Traits WRITES = new Traits(true, true, false, false);

    public boolean takesKeys() {
      return writes || holds;
    }
  }

  public boolean writes() {
    return traits.writes;
  }

  public int resultPlace() {
    return Frame.HIDDEN_VALUES + parameters.size();
  }

  public boolean hasOutputs() {
    for (int i = 0; i < parameters.size(); i++) {
      if (parameters.get(i).out()) {
        return true;
      }
    }
    return false;
  }
}
