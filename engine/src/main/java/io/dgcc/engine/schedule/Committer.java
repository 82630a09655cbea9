package io.dgcc.engine.schedule;

import com.google.common.collect.Maps;
import io.dgcc.engine.journal.Commit;
import io.dgcc.engine.journal.Entry;
import io.dgcc.engine.journal.Journal;
import io.dgcc.engine.program.Workbench;
import io.dgcc.engine.statistics.Statistics;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.persistent.Register;
import io.dgcc.storage.row.MemoryBudget;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.Sequence;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.Table;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the calls that have ended into commits, for the journal or for an answer at once, and
 * keeps the catalogue. Only the thread that has the engine's turn calls it.
 */
final class Committer {
  private static final int CHANGES_PER_COMPACTION_CHECK = 10_000;
  private static final long LEAST_BYTES_TO_COMPACT = 1 << 20;

  private final Courier courier;
  private final Statistics statistics;
  private final MemoryBudget budget;
  final List<Runnable> onNewCatalog = new CopyOnWriteArrayList<>();

  private final Set<Sequence> counters = new LinkedHashSet<>();
  private Catalog catalog = Catalog.empty();

  /** The catalogue again, at {@link Padding#MIDDLE}, for submitters on other cores. */
  final AtomicReferenceArray<Catalog> published = new AtomicReferenceArray<>(Padding.LENGTH);

  private @Nullable Journal journal;
  private List<Call> ended = new ArrayList<>(1);
  private long digest;
  private long changes;

  Committer(Courier courier, Statistics statistics, MemoryBudget budget) {
    this.courier = courier;
    this.statistics = statistics;
    this.budget = budget;
    published.set(Padding.MIDDLE, catalog);
  }

  Catalog catalog() {
    return catalog;
  }

  void install(Catalog next) {
    Catalog old = catalog;
    catalog = next;
    published.set(Padding.MIDDLE, next);
    budget.add(-next.bytesFreedSince(old));
    next.routines().changesSince(old.routines()).gone().stream()
        .map(Register.Item::key)
        .filter(name -> !next.routines().containsKey(name))
        .forEach(statistics::forget);
    onNewCatalog.forEach(Runnable::run);
  }

  long usedBytes() {
    return budget.usedBytes();
  }

  /** Stops counting whatever was built, since so many bytes were in use, and never installed. */
  void discardSince(long usedBytes) {
    if (budget.usedBytes() != usedBytes) {
      budget.recount(catalog.sizeBytes());
    }
  }

  void journalTo(Journal next) {
    journal = next;
  }

  boolean isDurable() {
    return journal != null;
  }

  void ended(Call call) {
    // Its changes are kept, so it must reach the log whatever happens next.
    ended.add(call);
    if (!call.replayed) {
      call.tally = statistics.ended(call, call.programFor(catalog));
    }
  }

  /** Keeps what a workbench has done: its rows, its counters and its digest. */
  void keep(Workbench bench) {
    changed(bench.rows().mark());
    bench.rows().commit();
    digest += bench.takeDigest();
    keepCounters(bench);
  }

  void keepCounters(Workbench bench) {
    Set<Sequence> moved = bench.movedCounters();
    if (!moved.isEmpty()) {
      moved.forEach(Sequence::settle);
      if (journal != null) {
        counters.addAll(moved);
      }
      moved.clear();
    }
  }

  /**
   * Logs where the new counters stand, after DDL whose replay computes no rows and so draws none.
   */
  void keepCounters(Catalog next) {
    if (journal != null) {
      next.sequences()
          .changesSince(catalog.sequences())
          .come()
          .forEach(sequence -> counters.add(sequence.value()));
      for (Register.Item<QualifiedName, Table> table :
          next.tables().changesSince(catalog.tables()).come()) {
        table.value().spec().columns().stream()
            .map(Column::identity)
            .filter(Objects::nonNull)
            .forEach(identity -> counters.add(identity.counter()));
      }
    }
  }

  /** Gives back the counter values of calls that were undone and will run again. */
  static void rewindCounters(Workbench bench) {
    bench.movedCounters().forEach(Sequence::rewind);
    bench.movedCounters().clear();
  }

  void changed(int undoRecords) {
    changes += undoRecords;
  }

  /** The digest of the commands since the last commit that went to a journal. */
  long takeDigest() {
    long taken = digest;
    digest = 0;
    return taken;
  }

  /** Ends a commit. Returns its calls if they can be answered now, and else none. */
  List<Call> flush() {
    if (ended.isEmpty() && counters.isEmpty()) {
      return List.of();
    }
    List<Call> calls = ended;
    ended = new ArrayList<>(calls.size());
    if (journal == null) {
      return calls;
    }
    Map<Sequence, Sequence.Position> positions =
        counters.isEmpty() ? Map.of() : Maps.toMap(counters, Sequence::position);
    counters.clear();
    Commit commit = new PendingCommit(calls, takeDigest(), positions, catalog, courier);
    return journal.append(commit) ? List.of() : calls;
  }

  void flushAndAnswer() {
    courier.answer(flush());
  }

  /** Rebuilds each table that is mostly free space. Rows move, so no key may be held. */
  void compactIfDue() {
    if (changes < CHANGES_PER_COMPACTION_CHECK) {
      return;
    }
    changes = 0;
    for (Table table : catalog.tables().values()) {
      long freeBytes = table.rows().freeBytes();
      if (freeBytes > LEAST_BYTES_TO_COMPACT && freeBytes > table.rows().sizeBytes() / 3 * 2) {
        compact(table);
      }
    }
  }

  private void compact(Table table) {
    long limitBytes = budget.limitBytes();
    budget.limit(Long.MAX_VALUE);
    Catalog.Builder next = catalog.toBuilder();
    try {
      next.tables.put(table.spec().name(), table.compacted());
      statistics.compacted();
    } catch (OutOfMemoryError noRoomForACopy) {
      // The table stays as it is, and reuses its free space.
      budget.recount(catalog.sizeBytes());
    } finally {
      budget.limit(limitBytes);
    }
    install(next.build());
  }

  private record PendingCommit(
      List<Call> calls,
      long digest,
      Map<Sequence, Sequence.Position> counters,
      Catalog catalog,
      Courier courier)
      implements Commit {
    @Override
    public List<Entry> entries() {
      List<Entry> entries = new ArrayList<>(calls.size());
      for (Call call : calls) {
        Entry entry = call.entry();
        if (entry != null) {
          entries.add(entry);
        }
      }
      return entries;
    }

    @Override
    public boolean isEmpty() {
      for (int i = 0; i < calls.size(); i++) {
        if (calls.get(i).isLogged()) {
          return false;
        }
      }
      return counters.isEmpty();
    }

    @Override
    public void release() {
      courier.answer(calls);
    }

    @Override
    public void fail(DbException failure) {
      calls.forEach(call -> call.fail(failure));
      release();
    }
  }
}
