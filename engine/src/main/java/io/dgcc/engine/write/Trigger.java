package io.dgcc.engine.write;

import io.dgcc.engine.expr.Frame;
import io.dgcc.storage.schema.TriggerSpec;
import io.dgcc.storage.table.Table;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A row trigger as one statement fires it. Its arguments are the old row's columns and then the new
 * row's, of which it is given only those that it uses.
 */
public final class Trigger {
  /** Runs a trigger's body, and returns its arguments as it left them. */
  public interface Body {
    @Nullable Object[] run(Frame frame, @Nullable Object[] arguments);
  }

  private final TriggerSpec spec;
  private final Table table;
  private final int width;
  private final int[] watched;
  private final int[] used;
  private final int[] assigned;
  private final Body body;

  /**
   * Makes the trigger.
   *
   * @param used the arguments that it may read or set
   * @param assigned the columns of the new row that it may set
   */
  public Trigger(TriggerSpec spec, Table table, int[] used, int[] assigned, Body body) {
    this.spec = spec;
    this.table = table;
    this.width = table.spec().columns().size();
    this.watched = table.spec().indexesOf(spec.columns());
    this.used = used;
    this.assigned = assigned;
    this.body = body;
  }

  public int rank() {
    return spec.rank();
  }

  /** The columns that it uses of either row. */
  public int[] columnsUsed() {
    return Arrays.stream(used).map(argument -> argument % width).toArray();
  }

  public int[] columnsAssigned() {
    return assigned.clone();
  }

  boolean isOn(boolean before, TriggerSpec.Event event) {
    return spec.before() == before && spec.event() == event;
  }

  /** Whether an update that names these columns fires it. */
  boolean watches(int[] named) {
    return watched.length == 0 || Columns.overlap(watched, named);
  }

  /** Its arguments, for the stored row in a slot and for what that row becomes. */
  @Nullable Object[] arguments(Frame frame, int slot, IntFunction<@Nullable Object> newRow) {
    @Nullable Object[] arguments = new Object[2 * width];
    for (int argument : used) {
      arguments[argument] =
          argument < width
              ? frame.rows().read(table, slot, argument)
              : newRow.apply(argument - width);
    }
    return arguments;
  }

  /** Runs it, and hands over each column of the new row that it may have set. */
  void fire(Frame frame, @Nullable Object[] arguments, ObjIntConsumer<@Nullable Object> newRow) {
    @Nullable Object[] after = fire(frame, arguments);
    for (int column : assigned) {
      newRow.accept(after[width + column], column);
    }
  }

  /**
   * Like a procedure, it claims what it reads at every level. The identities that it inserts are
   * its own.
   */
  @Nullable Object[] fire(Frame frame, @Nullable Object[] arguments) {
    Object inserted = frame.insertedIdentity;
    Object last = frame.values[Frame.LAST_IDENTITY];
    frame.rows().forConstraint(true);
    try {
      return body.run(frame, arguments);
    } finally {
      Lookup.endSearch(frame);
      frame.insertedIdentity = inserted;
      frame.values[Frame.LAST_IDENTITY] = last;
    }
  }
}
