package io.dgcc.storage.table;

import io.dgcc.storage.value.KeyBuffer;

/**
 * Hears of each key just before it is used, while some transaction holds keys. A method throws if
 * the user must wait. Column sets are those of {@link AccessGuard}; the buffers are only lent.
 */
public interface KeyClaims {
  void point(Index index, KeyBuffer key, long reads, long writes);

  /** The keys at or above {@code low} and below {@code high} are read. */
  void range(Index index, KeyBuffer low, KeyBuffer high, long reads);

  /** The table is about to be altered or dropped. */
  void table(Table table);
}
