package io.dgcc.engine.transaction;

import io.dgcc.storage.row.RowStore;
import io.dgcc.storage.table.RowWriter;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.version.Draft;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One connection's standing among the held keys. Its transaction holds the rows of its {@link
 * Draft}, its {@link Claim}s, and against DDL the tables that it has used. Only the thread that
 * runs the connection's call changes these.
 */
public final class Claimant {
  private static final Table[] NO_TABLES = {};

  /** Each further search of one prefix claims all of it, so that a change tests few conditions. */
  private static final int MOST_CONDITIONS_PER_PREFIX = 1_000;

  final long session;
  final Draft draft = new Draft(this);
  private final Claims filed;
  private ArrayList<Claim> claims = new ArrayList<>();

  /** What the claims of each name come to, once there are enough of them for that to matter. */
  private @Nullable Map<Long, Summary> summaries;

  private volatile Table[] tables = NO_TABLES;

  /** When the open transaction began, by {@link System#nanoTime}. */
  long beganNanos;

  volatile boolean open;

  /** Whether the transaction has taken entries out of indexes. */
  volatile boolean buries;

  /** How many changes the transaction could undo, after its last statement. Others only show it. */
  int undoRecords;

  /** The writer of the connection's transactions, once it has had one. */
  @Nullable RowWriter writer;

  final Waiter waiter = new Waiter(this);

  private static final class Summary {
    long wholeColumns;
    int conditions;
  }

  Claimant(long session, Claims filed) {
    this.session = session;
    this.filed = filed;
  }

  boolean hasManyLike(Claim claim) {
    Summary summary = summaries == null ? null : summaries.get(claim.name);
    return summary != null && summary.conditions >= MOST_CONDITIONS_PER_PREFIX;
  }

  /** Holds a claim, unless it is seen to add nothing to those that are held. */
  void add(Claim claim) {
    Summary summary = summaries == null ? null : summaries.get(claim.name);
    if ((summary != null && (claim.columns & ~summary.wholeColumns) == 0) || !filed.file(claim)) {
      return;
    }
    claims.add(claim);
    if (summaries != null) {
      summarize(claim, summaries);
    } else if (claims.size() >= MOST_CONDITIONS_PER_PREFIX) {
      Map<Long, Summary> all = new HashMap<>();
      claims.forEach(each -> summarize(each, all));
      summaries = all;
    }
  }

  private static void summarize(Claim claim, Map<Long, Summary> into) {
    Summary summary = into.computeIfAbsent(claim.name, name -> new Summary());
    summary.wholeColumns |= claim.isWhole() ? claim.columns : 0;
    summary.conditions += claim.isWhole() ? 0 : 1;
  }

  int claimCount() {
    return claims.size();
  }

  /** Lets go of the claims from this one on. */
  void dropClaims(int from) {
    if (from == claims.size()) {
      return;
    }

    while (claims.size() > from) {
      filed.remove(claims.remove(claims.size() - 1));
    }
    if (summaries != null) {
      claims = from == 0 ? new ArrayList<>() : claims;
      summaries = null;
    }
  }

  Table[] tables() {
    return tables;
  }

  void tables(Table[] next) {
    tables = next;
  }

  void dropTables() {
    tables = NO_TABLES;
  }

  boolean uses(RowStore rows) {
    Table[] used = tables;
    for (int i = used.length - 1; i >= 0; i--) {
      if (used[i].rows().equals(rows)) {
        return true;
      }
    }
    return false;
  }

  /** Whether others may be waiting for anything that this one holds. */
  boolean holdsAny() {
    return tables.length > 0;
  }
}
