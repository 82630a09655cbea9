package io.dgcc.storage.table;

import io.dgcc.storage.index.Cursor;
import io.dgcc.storage.row.Row;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A walk of part of an index, which has not started.
 *
 * @param key holds, from {@code offset} on, the values of the first {@code parts} of every key
 * @param bounded whether the next part is restricted too
 * @param columns the column set that is read
 * @param condition gives a test that every wanted row passes, and that any thread may run later
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Search(
    Table table,
    Index index,
    @Nullable Object[] key,
    int offset,
    int parts,
    boolean bounded,
    Cursor cursor,
    long columns,
    @Nullable Supplier<@Nullable Predicate<Row>> condition) {

  /** A search for all the rows whose keys start with some values. */
  public static Search of(
      Table table, Index index, @Nullable Object[] key, int offset, int parts, long columns) {
    Cursor cursor = index.range(key, offset, parts, Index.Bound.NONE, Index.Bound.NONE, false);
    return new Search(table, index, key, offset, parts, false, cursor, columns, null);
  }

  /** The same search over a part of its range. */
  public Search over(Cursor part) {
    return new Search(table, index, key, offset, parts, bounded, part, columns, condition);
  }

  public static Search all(Table table, long columns) {
    return of(table, table.primary(), new Object[0], 0, 0, columns);
  }
}
