package io.dgcc.engine.write;

import com.google.common.collect.ImmutableList;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.Operator;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.table.RowView;
import java.util.List;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/** An UPDATE, DELETE or MERGE that decides on all its changes before it makes one. */
public final class GatheredWrite implements Write {
  private final TableRules rules;
  private final Operator search;
  private final int slotPlace;
  private final ImmutableList<Clause> clauses;

  /**
   * Makes the statement.
   *
   * @param slotPlace where in {@link Frame#slots} the search puts each row, or -1 for no match
   * @param clauses of which each row takes the first that applies
   */
  public GatheredWrite(TableRules rules, Operator search, int slotPlace, List<Clause> clauses) {
    this.rules = rules;
    this.search = search;
    this.slotPlace = slotPlace;
    this.clauses = ImmutableList.copyOf(clauses);
  }

  @Override
  public long run(Frame frame) {
    ChangeSet changes = new ChangeSet(frame, rules);
    search.run(
        frame,
        row -> {
          gather(row, changes);
          return true;
        });
    long count = changes.apply();
    if (search.equals(Upsert.FOUND_ROW)) {
      // A row moves when its primary key changes.
      frame.slots[slotPlace] = changes.slotAfter(frame.slots[slotPlace]);
    }
    return count;
  }

  private void gather(Frame frame, ChangeSet changes) {
    int slot = frame.slots[slotPlace];
    for (Clause clause : clauses) {
      if (clause.matched == (slot >= 0)
          && (clause.condition == null || clause.condition.test(frame))) {
        boolean again = clause.matched && changes.contains(slot);
        if (clause.action == null || (again && clause.repeats)) {
          return;
        } else if (again) {
          throw SqlState.DUPLICATE_KEY.error(
              "The statement would change a row of "
                  + rules.table.spec().name()
                  + " twice, since two rows of the source match it");
        }
        if (slot < 0 || frame.rows().take(rules.table, slot, RowView.Purpose.CHANGE)) {
          clause.action.accept(changes, slot);
        }
        return;
      }
    }
  }

  /** What to do with a row that meets a condition, or with every row if there is none. */
  public static final class Clause {
    private final boolean matched;
    private final @Nullable Expr condition;
    private final @Nullable ObjIntConsumer<ChangeSet> action;

    /** Whether a row may be matched again. */
    private final boolean repeats;

    private Clause(
        boolean matched,
        @Nullable Expr condition,
        @Nullable ObjIntConsumer<ChangeSet> action,
        boolean repeats) {
      this.repeats = repeats;
      this.matched = matched;
      this.condition = condition;
      this.action = action;
    }

    public static Clause update(@Nullable Expr condition, Assignments assignments) {
      return new Clause(
          true, condition, (changes, slot) -> changes.update(slot, assignments), false);
    }

    public static Clause delete(@Nullable Expr condition) {
      return new Clause(true, condition, ChangeSet::delete, false);
    }

    /** Deletes a row however often the search gives it. */
    public static Clause deleteOnce() {
      return new Clause(true, null, ChangeSet::delete, true);
    }

    public static Clause nothing(@Nullable Expr condition, boolean matched) {
      return new Clause(matched, condition, null, false);
    }

    /** Adds a row, which is put together in {@link Frame#values} from {@code rowPlace} on. */
    public static Clause insert(@Nullable Expr condition, Expr[] row, int rowPlace) {
      return new Clause(false, condition, (changes, slot) -> changes.insert(row, rowPlace), false);
    }
  }
}
