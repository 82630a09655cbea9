package io.dgcc.engine.write;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.code.Term;
import io.dgcc.engine.code.Unboxed;
import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.Value;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.table.RowView;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What an INSERT does with a row that may meet another of the same key: it passes the row over, or
 * updates the other.
 */
public final class OnConflict {
  /** How the rows that are updated count, and how often one may be. */
  public enum Counting {
    /** One each. A statement may write a row only once. */
    POSTGRESQL,
    /** Two for a row that changes, and none for one that stays as it is. */
    MYSQL
  }

  /**
   * The update of the row that is met.
   *
   * @param slotPlace where in {@link Frame#slots} the condition and the write find that row
   * @param compiles whether they are simple enough to read the new row from local variables
   */
  public record Update(
      int slotPlace, @Nullable Expr condition, Write write, Counting counting, boolean compiles) {}

  private final TableRules rules;
  private final int rowPlace;
  private final Lookup[] keys;
  private final CheckRule[] checks;
  private final @Nullable Update update;
  private final int writtenPlace;

  private record Written(Set<Integer> slots) {}

  /**
   * Makes the rule for a row that lies in {@link Frame#values} from {@code rowPlace} on.
   *
   * @param keys search the unique indexes for that row, in the order in which they are tried
   * @param checks over that row, which must pass them even if it is not inserted
   * @param writtenPlace a place for the rows written so far, or -1 if nobody needs to know
   */
  public OnConflict(
      TableRules rules,
      int rowPlace,
      List<Lookup> keys,
      List<CheckRule> checks,
      @Nullable Update update,
      int writtenPlace) {
    this.rules = rules;
    this.rowPlace = rowPlace;
    this.keys = keys.toArray(new Lookup[0]);
    this.checks = checks.toArray(new CheckRule[0]);
    this.update = update;
    this.writtenPlace = writtenPlace;
  }

  /** The statement, which starts each run with no row written. */
  public Write around(Write statement) {
    return writtenPlace < 0
        ? statement
        : frame -> {
          frame.values[writtenPlace] = new Written(new HashSet<>());
          return statement.run(frame);
        };
  }

  /** Stores the row, and returns what it adds to the update count. */
  long store(Frame frame) {
    for (Lookup key : keys) {
      if (update == null) {
        if (key.exists(frame)) {
          verify(frame);
          return 0;
        }
      } else {
        int slot = key.first(frame, any -> true);
        if (slot >= 0) {
          verify(frame);
          return update(frame, update, slot);
        }
      }
    }
    noteWritten(frame, rules.insert(frame, frame.values, rowPlace));
    return 1;
  }

  private void verify(Frame frame) {
    for (CheckRule check : checks) {
      check.verify(frame, rules.table, column -> frame.values[rowPlace + column]);
    }
  }

  private long update(Frame frame, Update how, int slot) {
    if (writtenPlace >= 0 && written(frame).contains(slot)) {
      throw SqlState.MORE_THAN_ONE_ROW.error(
          "ON CONFLICT DO UPDATE would write a row of "
              + rules.table.spec().name()
              + " twice, since two of the new rows have the same key");
    }
    // The row is held before the condition reads it, so that it reads the newest values.
    if (!frame.rows().take(rules.table, slot, RowView.Purpose.CHANGE)) {
      return 0;
    }
    frame.slots[how.slotPlace] = slot;
    if (how.condition != null && !how.condition.test(frame)) {
      return 0;
    }
    int mark = frame.rows().mark();
    long count = how.write.run(frame);
    noteWritten(frame, frame.slots[how.slotPlace]);
    return how.counting == Counting.POSTGRESQL ? count : frame.rows().mark() == mark ? 0 : 2;
  }

  private void noteWritten(Frame frame, int slot) {
    if (writtenPlace >= 0) {
      written(frame).add(slot);
    }
  }

  private Set<Integer> written(Frame frame) {
    return ((Written) requireNonNull(frame.values[writtenPlace])).slots;
  }

  /**
   * Writes code that evaluates a row and does what {@link #store} does, or writes nothing and
   * returns null.
   */
  @Nullable Term compile(Code code, Expr[] row) {
    UpdateInPlace inPlace =
        update != null
                && update.compiles
                && update.write instanceof UpdateInPlace simple
                && simple.keepsKeys()
            ? simple
            : null;
    if (keys.length != 1 || !keys[0].index().isPrimary() || (update != null && inPlace == null)) {
      return null;
    }
    code.run(OnConflict.class, "forgetIdentity", code.frame);
    List<Value> values = rules.compileRow(code, row);
    Term.Local count = code.let(code.constant(long.class, 0L));
    code.with(
        rowPlace,
        values,
        () -> {
          Term slot = keys[0].compileFind(code);
          code.branch(
              List.of(code.call(Unboxed.class, "isSlot", slot)),
              branch -> {
                if (branch == 0) {
                  compileConflict(code, inPlace, slot, count);
                } else {
                  rules.compileInsert(code, values);
                  code.set(count, 1L);
                }
              });
        });
    return count;
  }

  /** Generated code otherwise takes an INSERT to insert. */
  public static void forgetIdentity(Frame frame) {
    frame.insertedIdentity = null;
  }

  private void compileConflict(
      Code code, @Nullable UpdateInPlace write, Term slot, Term.Local count) {
    for (CheckRule check : checks) {
      code.run(Unboxed.class, "require", check.compile(code));
    }
    if (update != null && write != null) {
      code.setElement(code.slots, update.slotPlace, slot);
      code.when(
          true,
          update.condition == null
              ? code.constant(boolean.class, true)
              : update.condition.compileTest(code),
          () -> {
            write.compileWrite(code, slot);
            code.set(count, 1L);
          });
    }
  }
}
