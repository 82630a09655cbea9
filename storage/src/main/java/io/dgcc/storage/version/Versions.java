package io.dgcc.storage.version;

import io.dgcc.storage.row.MemoryBudget;
import io.dgcc.storage.row.RowCounts;
import io.dgcc.storage.row.RowStore;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLongArray;
import org.jspecify.annotations.Nullable;

/**
 * The version store of one database.
 *
 * <p>The newest version of a row is in its page. Before a commit first changes a row, it copies the
 * row into the {@link ImageLog} and points the row's {@link Heads head word} at the copy. Commits
 * take addresses of the log in order, so an address is also a time, and a <em>stamp</em> is the
 * address between two commits.
 *
 * <h2>Rules</h2>
 *
 * <ol>
 *   <li>A writer sets a row's head before any cell or index entry of it. A reader reads the cell or
 *       the entry first, and the head after.
 *   <li>An index entry is in the graveyard before it leaves its index. A reader reads the index
 *       first, and the graveyard after.
 *   <li>A row's committed head only grows. A rollback publishes its images as a commit does.
 *   <li>{@code horizon <= visible <= committed}. A stamp becomes visible when it is durable, and
 *       before any of its calls is answered.
 *   <li>A sweep sets the horizon before it reads the pins. A reader sets its pin before it reads
 *       the horizon.
 *   <li>A sweep keeps an image for the pins that see it before it drops the image's chunk, and
 *       frees a slot, a long value or a buried entry only if no pin sees it.
 * </ol>
 *
 * <h2>Example</h2>
 *
 * A row holds 5, with a head of 0. A report pins stamp 100. Three commits follow:
 *
 * <pre>
 * commit      writes  image, at its address  head afterwards
 * 100 to 110  6       100: (head 0, 5)       100
 * 110 to 120  7, 8    110: (head 100, 6)     110
 * 120 to 130  9       120: (head 110, 8)     120
 * </pre>
 *
 * The report reads the cell 9 and then the head 120, which is not below its stamp. It follows 120,
 * 110 and 100, and stops at the first image whose own head is below its stamp: 5. A sweep with the
 * horizon 130 then copies that one image to the {@link Kept} of stamp 100, and drops all three from
 * the log. However often the row changes from now on, no later image has a head below 100, so the
 * report costs one version of it.
 *
 * <h2>Threads</h2>
 *
 * Any thread may read. One commit is open at a time: its owner excludes other committers, and only
 * its workers write images beside it. A sweep runs while no writer does.
 */
public final class Versions {
  /**
   * What may pile up before a sweep. It fits a core's cache, and spreads the cost of reading pins.
   */
  private static final long SWEEP_BYTES = 1 << 17;

  private static final int FEW_PINS = 64;

  // Readers and writers on other cores read these, so each group has a cache line to itself.
  private static final int COMMITTED = 16;
  private static final int VISIBLE = 17;
  private static final int HORIZON = 32;
  private static final int EXPIRED = 33;

  final ImageLog log = new ImageLog();

  /** The pins that are open or were lately. Its monitor guards it. */
  final List<Pin> pins = new ArrayList<>();

  private final AtomicLongArray stamps = new AtomicLongArray(48);
  private final Drafts drafts = new Drafts();
  private final Sweeper sweeper;
  private final Pen tail = new Pen(this, log, false);
  private final List<Pen> workers = new ArrayList<>();
  private final List<RowCounts> changedCounts = new ArrayList<>();
  private final Runnable onUnpinned;
  private int mostPins = FEW_PINS;

  /** Makes a store that runs {@code onUnpinned} when a sweep could free what a reader has kept. */
  public Versions(MemoryBudget budget, long limitBytes, Runnable onUnpinned) {
    this.sweeper = new Sweeper(this, budget, limitBytes);
    this.onUnpinned = onUnpinned;
    stamps.set(COMMITTED, 2 * log.end());
    stamps.set(VISIBLE, 2 * log.end());
    stamps.set(HORIZON, 2 * log.end());
  }

  /** The stamp after the last commit. */
  public long committed() {
    return stamps.get(COMMITTED);
  }

  /** The stamp at which the open commit began, for those who take part in it. */
  long began() {
    return stamps.getPlain(COMMITTED);
  }

  /** The stamp after the last durable commit. */
  public long visible() {
    return stamps.get(VISIBLE);
  }

  /** The stamp up to which the log has been swept. */
  public long horizon() {
    return stamps.get(HORIZON);
  }

  /** The newest stamp whose readers must stop. */
  long expired() {
    return stamps.get(EXPIRED);
  }

  void expire(long stamp) {
    stamps.set(EXPIRED, stamp);
  }

  public Drafts drafts() {
    return drafts;
  }

  /** The pen of whoever has the open commit to itself. */
  public Pen pen() {
    return tail;
  }

  /** A new pen, for one of the workers of a graph. */
  public Pen workerPen() {
    Pen pen = new Pen(this, log, true);
    workers.add(pen);
    return pen;
  }

  // The open commit

  /** Lets go of a draft's rows from a mark on, as they are now. */
  public void release(Draft draft, int mark) {
    draft.release(mark, tail, began());
  }

  public void retire(Relic relic) {
    relic.began = began();
    sweeper.add(relic);
  }

  /** Retires a long value that is no longer in its cell. */
  public void retireValue(RowStore rows, int slot, int column, long cell) {
    sweeper.addValue(began(), rows, slot, column, cell, rows.abandon(cell));
  }

  /** Retires the slot of a row whose {@code marker} cell has been cleared. */
  public void retireRow(RowStore rows, int slot, int marker) {
    retire(new Relic.OfRow(rows, slot, marker));
  }

  /** Counts the tables and indexes that the catalogue has lost, while older snapshots are open. */
  public void retireCatalog(long bytes) {
    retire(new Relic.OfCatalog(bytes));
  }

  /** Notes that the commit adds this many rows to a table, or takes them. */
  public void count(RowStore rows, long added) {
    if (rows.counts().add(added)) {
      changedCounts.add(rows.counts());
    }
  }

  /** Ends the open commit, and returns the stamp after it. */
  public long seal() {
    long began = began();
    for (int i = 0; i < changedCounts.size(); i++) {
      if (changedCounts.get(i).seal(began)) {
        sweeper.add(changedCounts.get(i));
      }
    }
    changedCounts.clear();
    if (!tail.isAtEnd()) {
      tail.lift();
    }
    long stamp = 2 * tail.skip();
    assert stamp > began : "A commit ends before it began";
    stamps.setRelease(COMMITTED, stamp);
    return stamp;
  }

  /** Ends the workers' part in the open commit. */
  public void liftWorkerPens() {
    workers.forEach(Pen::lift);
  }

  /** Shows a stamp to new snapshots. */
  public void show(long stamp) {
    assert stamp >= visible() && stamp <= committed() : "Stamps are shown out of order";
    stamps.setRelease(VISIBLE, stamp);
  }

  // Sweeping

  /** Whether so much is not swept yet that it should be, once it is visible. */
  public boolean hasBacklog() {
    return (committed() - horizon()) / 2 * Long.BYTES + sweeper.relicBytes() > SWEEP_BYTES;
  }

  /** Whether a sweep could free any space in tables. */
  public boolean hasRelics() {
    return sweeper.relicBytes() > 0;
  }

  /** Whether any commit is visible and not swept. */
  public boolean canSweep() {
    return visible() > horizon();
  }

  /**
   * Frees what no snapshot needs, into a worker's hand. No commit may be open. Returns how many
   * relics went.
   */
  public long sweep(int worker) {
    long from = horizon();
    long to = visible();
    stamps.set(HORIZON, to);
    return sweeper.sweep(from, to, worker);
  }

  /** The image that was kept of a row for a stamp, or null. */
  @Nullable Image kept(long stamp, RowStore rows, int slot) {
    return sweeper.find(stamp, rows, slot);
  }

  /** Adds a pin. While nothing is written no sweep takes the idle ones off, so this does too. */
  void list(Pin pin) {
    synchronized (pins) {
      if (pins.size() >= mostPins) {
        pins.removeIf(Pin::unlist);
        mostPins = 2 * pins.size() + FEW_PINS;
      }
      pins.add(pin);
    }
  }

  void unpinned(long stamp) {
    if (stamp < horizon()) {
      onUnpinned.run();
    }
  }

  /** The pins that are open now. */
  public List<Pin> openPins() {
    synchronized (pins) {
      return pins.stream().filter(pin -> pin.needed() >= 0).toList();
    }
  }

  /** How much more could be kept before the oldest reader must stop. */
  public long roomBytes() {
    return sweeper.roomBytes();
  }

  /** The memory of all old versions: those that await a sweep, and those kept for snapshots. */
  public long sizeBytes() {
    return log.sizeBytes() + sweeper.relicBytes() + sweeper.keptBytes();
  }
}
