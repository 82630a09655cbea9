package io.dgcc.engine.transaction;

import io.dgcc.engine.commit.Catalogs;
import io.dgcc.engine.key.Access;
import io.dgcc.engine.key.Freedom;
import io.dgcc.engine.program.BindStep;
import io.dgcc.engine.program.Chopping;
import io.dgcc.engine.program.KeyTemplate;
import io.dgcc.engine.program.Program;
import io.dgcc.storage.row.RowStore;
import io.dgcc.storage.table.AccessGuard;
import io.dgcc.storage.table.RowWriter;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.type.Numbers;
import io.dgcc.storage.type.TypeKind;
import io.dgcc.storage.version.Image;
import io.dgcc.storage.version.Snapshot;
import io.dgcc.storage.version.Versions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether a write in an open transaction would have given the same count on the durable data
 * alone. That count shows nothing which a crash could take back, so it need not wait for the log.
 * Otherwise each holder of a hot row would keep it for the length of its predecessor's sync.
 *
 * <p>It knows two writes: one addition to each column of a row that is durable but for the integers
 * added to, and an insert that reads nothing, into a table from which no key has gone lately.
 */
final class DurableCount implements RowWriter.Changed {
  private final Keys keys;
  private final Snapshot durable;

  /** All that the statement touches, if that is one key. */
  private final @Nullable Access access;

  private int rows;
  private boolean same = true;

  private DurableCount(Keys keys, Snapshot durable, @Nullable Access access) {
    this.keys = keys;
    this.durable = durable;
    this.access = access;
  }

  /** Asks about the statement that has just succeeded, in the seat, where nothing is swept. */
  static boolean holds(Program program, Keys keys, Versions versions, Catalogs catalogs) {
    long stamp = versions.visible();
    Chopping chopping = program.chopping();
    List<Access> accesses = new ArrayList<>(1);
    if (!program.catalog().equals(catalogs.at(stamp))) {
      return false;
    }
    Snapshot durable = new Snapshot(versions);
    durable.at(stamp, null);
    boolean oneKey = chopping != null && collect(chopping.keys(), accesses) && accesses.size() == 1;
    DurableCount check = new DurableCount(keys, durable, oneKey ? accesses.get(0) : null);
    keys.forEachChangeOfStatement(check);
    return check.same && check.rows > 0;
  }

  private static boolean collect(BindStep step, List<Access> into) {
    if (step instanceof BindStep.Keys named) {
      Arrays.stream(named.keys()).map(KeyTemplate::access).forEach(into::add);
      return true;
    }
    return step instanceof BindStep.Series series
        && Arrays.stream(series.steps()).allMatch(each -> collect(each, into));
  }

  @Override
  public void accept(Table table, int slot, long columns) {
    rows++;
    if (same) {
      Image before = keys.view.committed(table, slot);
      same =
          before == null
              ? isBlindInsert(table)
              : access != null && isSafeAddition(access, table, slot, before);
    }
  }

  private boolean isBlindInsert(Table table) {
    return !keys.view.hasSearched()
        && table.indexes().stream().allMatch(index -> index.graveyard().isEmpty());
  }

  private boolean isSafeAddition(Access key, Table table, int slot, Image before) {
    RowStore store = table.rows();
    Image old = key.freedom().equals(Freedom.ADDS) ? durable.row(store, slot) : null;
    if (old == null) {
      return false;
    }
    for (int column = 0; column < store.width(); column++) {
      boolean onlyAddedTo = (AccessGuard.columnSet(column) & key.writes() & ~key.reads()) != 0;
      if (old.cell(column) != before.cell(column)
          && !(onlyAddedTo
              && old.get(column) instanceof Long then
              && before.get(column) instanceof Long since
              && store.get(slot, column) instanceof Long now
              && fits(then, since, now, store.type(column).kind()))) {
        return false;
      }
    }
    return true;
  }

  /** Whether the durable value has room for what the transaction has added. */
  private static boolean fits(long durable, long committed, long own, TypeKind kind) {
    try {
      return Numbers.fits(Math.addExact(durable, Math.subtractExact(own, committed)), kind);
    } catch (ArithmeticException overflow) {
      return false;
    }
  }
}
