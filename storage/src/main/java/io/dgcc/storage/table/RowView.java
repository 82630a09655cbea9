package io.dgcc.storage.table;

import io.dgcc.storage.index.Slots;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link RowWriter} sees and may do while others are at work on the same tables. A method
 * throws if its user must wait. Column sets are those of {@link AccessGuard}.
 */
public interface RowView {
  /** Why a row that a search has found is taken. */
  enum Purpose {
    CHANGE,
    FOR_UPDATE,
    FOR_UPDATE_UNLESS_LOCKED
  }

  /** Whether a row that nobody holds may be found and read with no word to the view. */
  default boolean readsInPlace() {
    return false;
  }

  long cell(Table table, int slot, int column);

  /** {@link Index#find}, for a reader of these columns who may be sure to change the row. */
  int find(
      Table table, Index index, @Nullable Object[] key, int offset, long columns, boolean toChange);

  Slots scan(Search search);

  long count(Table table);

  /**
   * Says whether the searches from now on are those of a constraint, which needs the newest rows.
   */
  default void forConstraint(boolean on) {}

  /** Makes a row safe to change, or returns false if the statement must pass it over. */
  default boolean take(Table table, int slot, Purpose purpose) {
    return true;
  }

  /** Comes before a change to these columns of a row, or to its entries in indexes of them. */
  default void changing(Table table, int slot, long columns) {
    throw new IllegalStateException("A read changes table " + table.spec().name());
  }

  /** Comes before a slot is taken for a new row. */
  default void beforeAdding(Table table) {}

  /** Comes before the first cell of a new row. */
  default void adding(Table table, int slot) {
    changing(table, slot, AccessGuard.WHOLE_ROW);
  }

  /** Comes before a row takes its key in a unique index, which nobody takes or leaves meanwhile. */
  default void taking(Table table, Index index, int slot) {}

  /** Comes before a row is refused because another has its key in a unique index. */
  default void duplicating(Table table, Index index, int slot) {}

  /** Comes after a call or a piece of a graph has made the writer's changes from a mark on. */
  default void changed(RowWriter writer, int mark) {}

  /** Comes before DDL alters or drops a table. */
  default void altering(Table table) {}
}
