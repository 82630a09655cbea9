package io.dgcc.engine.program;

import com.google.common.collect.ImmutableList;
import io.dgcc.engine.expr.Trail;
import io.dgcc.engine.journal.Origin;
import io.dgcc.engine.result.OpenCursor;
import io.dgcc.engine.result.Rows;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a call gave back. Unlike the call, it keeps no program alive, and so no dropped table. */
public final class Outcome {
  private final ImmutableList<Parameter> parameters;
  private final @Nullable Origin origin;
  private final @Nullable Object[] outputs;
  private final @Nullable Trail cursors;

  public Outcome(Program program, @Nullable Object[] outputs, @Nullable Trail cursors) {
    this.parameters = program.parameters();
    this.origin = program.origin();
    this.outputs = outputs;
    this.cursors = cursors;
  }

  public ImmutableList<Parameter> parameters() {
    return parameters;
  }

  /** Whether the {@link #parameters} are a routine's own, and not a statement's markers. */
  public boolean isOfRoutine() {
    return origin instanceof Origin.Routine;
  }

  /** The final value of the parameter of this place, from 0, if it is an output. */
  public @Nullable Object output(int parameter) {
    return parameter < outputs.length ? outputs[parameter] : null;
  }

  public List<Rows> results() {
    List<Rows> open = new ArrayList<>(1);
    for (OpenCursor cursor : Trail.toList(cursors, OpenCursor.class)) {
      if (cursor.isOpen()) {
        open.add(cursor.remaining());
      }
    }
    return open;
  }
}
