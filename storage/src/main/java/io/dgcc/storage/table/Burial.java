package io.dgcc.storage.table;

import io.dgcc.storage.index.Graveyard;
import io.dgcc.storage.value.KeyBuffer;
import io.dgcc.storage.version.Image;
import io.dgcc.storage.version.Relic;
import io.dgcc.storage.version.Snapshot;

/** An entry in a {@link Graveyard}. A snapshot needs at most one of those of a row and an index. */
final class Burial extends Relic {
  private final Index index;
  private final int slot;
  private final byte[] name;

  Burial(Index index, int slot, byte[] name) {
    super(2L * name.length + 32);
    this.index = index;
    this.slot = slot;
    this.name = name;
  }

  @Override
  protected boolean isSeenBy(Snapshot snapshot, KeyBuffer scratch) {
    Image row = snapshot.row(index.rows(), slot);
    if (row == null || !index.exists(row)) {
      return false;
    }
    index.readKey(row, scratch);
    return Graveyard.isNameOf(name, scratch);
  }

  @Override
  protected void free(int worker, KeyBuffer scratch) {
    index.graveyard().remove(name, scratch);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Burial that && index.equals(that.index) && slot == that.slot;
  }

  @Override
  public int hashCode() {
    return 31 * index.hashCode() + slot;
  }
}
