package io.dgcc.storage.version;

import io.dgcc.storage.row.Row;
import io.dgcc.storage.row.RowStore;
import org.jspecify.annotations.Nullable;

/** A copy of a row that never changes: its head word at {@code words[start]}, then its cells. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Image(RowStore rows, long[] words, int start) implements Row {
  long head() {
    return words[start];
  }

  public long cell(int column) {
    return words[start + 1 + column];
  }

  @Override
  public @Nullable Object get(int column) {
    return rows.decode(cell(column), column);
  }
}
