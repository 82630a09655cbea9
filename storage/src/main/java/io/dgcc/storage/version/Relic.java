package io.dgcc.storage.version;

import io.dgcc.storage.row.RowStore;
import io.dgcc.storage.value.KeyBuffer;

/** Something that a commit did away with, and that stays until no snapshot can see it. */
public abstract class Relic {
  /** About what a relic itself takes. */
  static final int OWN_BYTES = 48;

  /** The stamp at which its commit began. */
  long began;

  final long sizeBytes;

  protected Relic(long sizeBytes) {
    this.sizeBytes = OWN_BYTES + sizeBytes;
  }

  /** Whether a snapshot from before its commit needs it. If one does not, no older one does. */
  protected abstract boolean isSeenBy(Snapshot snapshot, KeyBuffer scratch);

  protected abstract void free(int worker, KeyBuffer scratch);

  /** A long value that was overwritten. */
  static final class OfValue extends Relic {
    private final RowStore rows;
    private final int slot;
    private final int column;
    private final long cell;

    OfValue(RowStore rows, int slot, int column, long cell, long bytes) {
      super(bytes);
      this.rows = rows;
      this.slot = slot;
      this.column = column;
      this.cell = cell;
    }

    @Override
    protected boolean isSeenBy(Snapshot snapshot, KeyBuffer scratch) {
      return snapshot.cell(rows, slot, column) == cell;
    }

    @Override
    protected void free(int worker, KeyBuffer scratch) {
      rows.freeCell(slot, column, cell, worker);
    }
  }

  /** The slot of a row that has gone, with its long values. */
  static final class OfRow extends Relic {
    private final RowStore rows;
    private final int slot;
    private final int marker;

    OfRow(RowStore rows, int slot, int marker) {
      super(rows.abandonRow(slot));
      this.rows = rows;
      this.slot = slot;
      this.marker = marker;
    }

    @Override
    protected boolean isSeenBy(Snapshot snapshot, KeyBuffer scratch) {
      return snapshot.cell(rows, slot, marker) != 0;
    }

    @Override
    protected void free(int worker, KeyBuffer scratch) {
      rows.freeRow(slot, worker);
    }
  }

  /** Tables and indexes that only an older catalogue has. The collector frees them. */
  static final class OfCatalog extends Relic {
    OfCatalog(long sizeBytes) {
      super(sizeBytes);
    }

    @Override
    protected boolean isSeenBy(Snapshot snapshot, KeyBuffer scratch) {
      return true;
    }

    @Override
    protected void free(int worker, KeyBuffer scratch) {}
  }
}
