package io.dgcc.engine.transaction;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ListMultimap;
import io.dgcc.storage.table.RowWriter;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.version.Versions;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All that one database's transactions hold, and all who wait for it. */
public final class Locks {
  final Versions versions;
  final Claims claims = new Claims();
  final Waits waits = new Waits();
  final Gate gate = new Gate();

  /** How many open transactions have taken entries out of indexes. */
  final AtomicInteger burying = new AtomicInteger();

  public Locks(Versions versions) {
    this.versions = versions;
  }

  public Claimant newClaimant(long session) {
    return new Claimant(session, claims);
  }

  public Waits waits() {
    return waits;
  }

  private Stream<Claimant> listed() {
    return versions.drafts().all().stream().map(draft -> (Claimant) draft.owner());
  }

  List<Claimant> usersOf(Table table, @Nullable Claimant except) {
    return listed().filter(each -> each.uses(table.rows()) && !each.equals(except)).toList();
  }

  public boolean isInUse(Table table) {
    return !usersOf(table, null).isEmpty();
  }

  /** The writers of the open transactions, while no statement runs. */
  public List<RowWriter> openWriters() {
    return listed().filter(each -> each.open).map(each -> requireNonNull(each.writer)).toList();
  }

  /** Forgets the connections with no open transaction, while no statement runs. */
  public void unlistIdle() {
    versions.drafts().unlistIf(draft -> !((Claimant) draft.owner()).open);
  }

  /**
   * A transaction that may hold keys.
   *
   * @param tables those that it has used
   * @param blocks the sessions that wait for it
   */
  public record Holder(
      long session, Instant began, int undoRecords, List<String> tables, List<Long> blocks) {}

  public List<Holder> holders() {
    ListMultimap<Claimant, Long> blocked = waits.blockedSessions();
    return listed()
        .filter(each -> each.open)
        .map(
            each ->
                new Holder(
                    each.session,
                    Instant.now().minusNanos(System.nanoTime() - each.beganNanos),
                    each.undoRecords,
                    Arrays.stream(each.tables())
                        .map(table -> table.spec().name().toString())
                        .toList(),
                    blocked.get(each)))
        .toList();
  }
}
