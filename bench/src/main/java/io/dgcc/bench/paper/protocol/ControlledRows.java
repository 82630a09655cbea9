package io.dgcc.bench.paper.protocol;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Ints;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.index.Cursor;
import io.dgcc.storage.index.Slots;
import io.dgcc.storage.table.Index;
import io.dgcc.storage.table.RowWriter;
import io.dgcc.storage.table.Search;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.value.KeyBuffer;
import java.util.Arrays;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One thread's way to the rows under a protocol. It turns each access into one of a granule, a
 * number below {@link #GRANULES} under which the protocol keeps its locks or versions.
 *
 * <p>A row granule guards the updated columns of a row. A key granule guards which rows exist under
 * a prefix of an index, so there are no phantoms: searches read it, inserts and deletes write it.
 * Granules are hashed, and a collision only adds a conflict. A conflict throws {@link
 * Interruption}.
 */
abstract class ControlledRows extends RowWriter {
  private static final int ROW_GRANULES = 1 << 20;
  private static final int KEY_GRANULES = 1 << 16;
  static final int GRANULES = ROW_GRANULES + KEY_GRANULES;

  private static final int SPINS = 200;
  private static final int SURE = 8;
  private static final int EPOCH_RECORDS = 1 << 13;

  final int worker;
  private final Usage usage;
  private final KeyBuffer key = new KeyBuffer();
  private @Nullable Table lastTable;
  private Usage.@Nullable OfTable lastUse;
  private int firstRecord;

  /** By site: above 0 if this procedure's reads there are usually followed at once by a write. */
  private int[] intents = {};

  private int streakGranule;
  private int streakSite;
  private boolean streakWrote;

  ControlledRows(int worker, Usage usage) {
    super(worker);
    this.worker = worker;
    this.usage = usage;
  }

  abstract long readRow(int granule, boolean forUpdate, Table table, int slot, int column);

  /** Claims a cell for a write, which {@link #replace} then makes. */
  abstract void claimRow(int granule, Table table, int slot, int column);

  abstract void readKeys(int granule, boolean forUpdate);

  abstract void writeKeys(int granule);

  /**
   * Decides whether the transaction's outcome stands, and if so returns its place in the serial
   * order, drawn from {@code clock} unless the protocol has a clock of its own; if not, -1.
   */
  abstract long certify(boolean committing, LongSupplier clock);

  /** Lets go of everything. What was changed in place has been undone unless it is committed. */
  abstract void release(boolean committed);

  void begin(int[] procedureIntents) {
    intents = procedureIntents;
    streakGranule = -1;
    firstRecord = mark();
  }

  final void end(boolean committed) {
    if (committed) {
      endStreak();
    } else {
      undo(firstRecord, mark());
    }
    release(committed);
  }

  /** Whether enough old versions have piled up to be worth stopping every thread for. */
  boolean wantsEpochEnd() {
    return mark() > EPOCH_RECORDS;
  }

  /** Frees old versions. No transaction may be running. */
  void endEpoch() {
    commit();
  }

  final void writeInPlace(Table table, int slot, int column, long cell) {
    super.beginWrite(table, slot, column);
    super.replace(table, slot, column, cell);
  }

  @Override
  public final long cell(Table table, int slot, int column) {
    Usage.OfTable use = use(table);
    if (!use.updated[column]) {
      return super.cell(table, slot, column);
    }
    int granule = granule(use, slot);
    return readRow(granule, foresee(granule, use.firstSite + column), table, slot, column);
  }

  @Override
  protected final void beginWrite(Table table, int slot, int column) {
    Usage.OfTable use = use(table);
    if (!use.updated[column]) {
      if (table.indexes().stream().anyMatch(index -> Ints.contains(index.columns(), column))) {
        throw DbException.unsupported("Updating an indexed column under a baseline protocol");
      }
      throw usage.learn(() -> use.updated[column] = true);
    }
    int granule = granule(use, slot);
    streakWrote |= granule == streakGranule;
    claimRow(granule, table, slot, column);
    super.beginWrite(table, slot, column);
  }

  @Override
  public final int guess(Table table, long hash) {
    return use(table).rowsComeAndGo ? -1 : super.guess(table, hash);
  }

  @Override
  public final int find(Table table, Index index, Object[] values, int offset, long columns) {
    if (use(table).rowsComeAndGo) {
      Usage.OfIndex use = searched(index, Usage.WHOLE_KEY);
      key.clear();
      for (int part = 0; part < index.width() && key.length() < use.prefixBytes; part++) {
        key.append(values[offset + part], index.type(part), index.isDescending(part));
      }
      search(use, key);
    }
    return super.find(table, index, values, offset, columns);
  }

  @Override
  public final Slots scan(Search search) {
    Index index = search.index();
    Cursor cursor = search.cursor();
    if (usage.of(index).table.rowsComeAndGo) {
      KeyBuffer low = cursor.low();
      KeyBuffer high = cursor.high();
      int common = Arrays.mismatch(low.bytes(), 0, low.length(), high.bytes(), 0, high.length());
      if (common >= 0) {
        search(searched(index, common), low);
      }
    }
    return cursor;
  }

  @Override
  public final long count(Table table) {
    scan(Search.all(table, 0));
    return super.count(table);
  }

  @Override
  public final void link(Table table, int index, int slot) {
    change(table, table.indexes().get(index), slot);
    super.link(table, index, slot);
  }

  @Override
  public final void unlink(Table table, int index, int slot) {
    change(table, table.indexes().get(index), slot);
    super.unlink(table, index, slot);
  }

  private Usage.OfIndex searched(Index index, int prefixBytes) {
    Usage.OfIndex use = usage.of(index);
    if (use.prefixBytes == Usage.UNSEARCHED || use.prefixBytes > prefixBytes) {
      throw usage.learn(
          () ->
              use.prefixBytes =
                  use.prefixBytes == Usage.UNSEARCHED
                      ? prefixBytes
                      : Math.min(use.prefixBytes, prefixBytes));
    }
    return use;
  }

  private void search(Usage.OfIndex use, KeyBuffer start) {
    int granule = granule(use, start);
    readKeys(granule, foresee(granule, use.site));
  }

  private void change(Table table, Index index, int slot) {
    Usage.OfIndex use = usage.of(index);
    if (!use.table.rowsComeAndGo) {
      throw usage.learn(() -> use.table.rowsComeAndGo = true);
    }
    if (use.prefixBytes != Usage.UNSEARCHED) {
      key.clear();
      for (int part = 0; part < index.width() && key.length() < use.prefixBytes; part++) {
        key.append(
            table.rows().get(slot, index.column(part)), index.type(part), index.isDescending(part));
      }
      int granule = granule(use, key);
      streakWrote |= granule == streakGranule;
      writeKeys(granule);
    }
  }

  /**
   * Whether a write will probably follow this read, so that it should claim the granule at once.
   */
  private boolean foresee(int granule, int site) {
    if (granule != streakGranule || streakWrote) {
      endStreak();
      streakGranule = granule;
      streakSite = site;
      streakWrote = false;
    }
    return intents[streakSite] > 0;
  }

  private void endStreak() {
    if (streakGranule >= 0) {
      intents[streakSite] =
          Math.max(-SURE, Math.min(SURE, intents[streakSite] + (streakWrote ? 2 : -1)));
    }
  }

  @SuppressWarnings("ReferenceEquality") // A table is its identity.
  final Usage.OfTable use(Table table) {
    if (table != lastTable) {
      lastTable = table;
      lastUse = usage.of(table);
    }
    return requireNonNull(lastUse);
  }

  static boolean guardsKeys(int granule) {
    return granule >= ROW_GRANULES;
  }

  private static int granule(Usage.OfTable use, int slot) {
    return (use.firstSite * 0x9E3779B1 + slot) & (ROW_GRANULES - 1);
  }

  private static int granule(Usage.OfIndex use, KeyBuffer key) {
    int hash = use.site;
    for (int i = 0; i < Math.min(use.prefixBytes, key.length()); i++) {
      hash = (hash + key.bytes()[i]) * 0x9E3779B1;
    }
    return ROW_GRANULES + (hash >>> Integer.numberOfLeadingZeros(KEY_GRANULES - 1));
  }

  /** Waits a moment, and returns the next round's number. */
  @SuppressWarnings("ThreadPriorityCheck") // The thread that is waited for may need this core.
  static int pause(int round) {
    if (round < SPINS) {
      Thread.onSpinWait();
      return round + 1;
    }
    Thread.yield();
    return round;
  }
}
