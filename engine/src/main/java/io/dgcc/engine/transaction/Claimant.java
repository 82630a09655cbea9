package io.dgcc.engine.transaction;

import com.google.common.collect.Sets;
import io.dgcc.engine.program.Interruption;
import io.dgcc.storage.table.AccessGuard;
import io.dgcc.storage.table.Index;
import io.dgcc.storage.table.KeyClaims;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.value.KeyBuffer;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One connection's standing among the held keys: what its transaction holds, and what its parked
 * call waits for. Only the thread that has the engine's turn touches it.
 */
public final class Claimant implements KeyClaims {

  private static final int LOSSES_BEFORE_GREED = 3;

  private final KeyTable table;
  final KeySet held = new KeySet();

  /**
   * The running statement's claims. They are dropped if it has to wait, so waiters hold no more.
   */
  final KeySet taking = new KeySet();

  /** The running statement's reads, under READ COMMITTED. */
  final KeySet glancing = new KeySet();

  /** Every claim that the parked call has been stopped at. Newcomers queue behind these. */
  final KeySet wanted = new KeySet();

  /**
   * Whether others have run since the statement began, so that they may be waiting for its keys.
   */
  boolean exposed;

  @Nullable Claim awaited;
  @Nullable Claimant blocker;
  private Mode mode = Mode.CHECK;

  /** How many transactions in a row were a deadlock's victims. */
  private int losses;

  private boolean doomed;

  /** What a statement does with the keys that it uses. */
  public enum Mode {
    /** Holds none, since it commits before anything else runs. */
    CHECK,
    READ_COMMITTED,
    SERIALIZABLE
  }

  public Claimant(KeyTable table) {
    this.table = table;
  }

  public void begin(Mode next) {
    mode = next;
    exposed = false;
    awaited = null;
    blocker = null;
  }

  /** Notes that the open transaction is about to be rolled back for a deadlock. */
  public void doom() {
    doomed = true;
  }

  public boolean isDoomed() {
    return doomed;
  }

  void ended() {
    losses = doomed ? Math.min(losses + 1, LOSSES_BEFORE_GREED) : 0;
    doomed = false;
  }

  /** Notes that the running statement lets others run. */
  public void expose() {
    exposed = true;
  }

  public boolean isExposed() {
    return exposed;
  }

  /** Ends a statement that ran to its end or failed: what it saw stays held. */
  public void keep() {
    held.absorb(taking);
    glancing.clear();
  }

  /** Ends a statement that was undone and will run again. */
  public void drop() {
    taking.clear();
    glancing.clear();
  }

  /** Whom the last statement must wait for, if it was stopped by a key. */
  public @Nullable Claimant blocker() {
    return blocker;
  }

  public @Nullable Index awaitedIndex() {
    return awaited == null ? null : awaited.index();
  }

  public Set<Index> heldIndexes() {
    return Sets.union(held.indexes(), taking.indexes());
  }

  boolean conflictsWith(Claim claim) {
    return held.conflictsWith(claim)
        || taking.conflictsWith(claim)
        || glancing.conflictsWith(claim);
  }

  @Override
  public void point(Index index, KeyBuffer key, long reads, long writes) {
    // Readers that all go on to write keep killing one another, unless they take turns from the
    // start.
    boolean greedy =
        losses == LOSSES_BEFORE_GREED && mode == Mode.SERIALIZABLE && index.isPrimary();
    use(
        new Claim(
            index,
            Claim.Key.of(key),
            null,
            reads,
            greedy ? writes | (reads & ~AccessGuard.EXISTENCE) : writes));
  }

  @Override
  public void range(Index index, KeyBuffer low, KeyBuffer high, long reads) {
    Claim.Key from = Claim.Key.of(low);
    Claim.Key to = Claim.Key.of(high);
    if (from.compareTo(to) < 0) {
      use(new Claim(index, from, to, reads, 0));
    }
  }

  @Override
  public void table(Table altered) {
    altered.indexes().forEach(index -> use(Claim.all(index)));
  }

  private void use(Claim claim) {
    if (held.hasAllOf(claim.index())) {
      return;
    }
    blocker = table.blockerOf(this, claim);
    if (blocker != null) {
      awaited = claim;
      wanted.add(claim);
      throw new Interruption();
    }
    if (mode != Mode.CHECK) {
      (mode == Mode.READ_COMMITTED && claim.writes() == 0 ? glancing : taking).add(claim);
    }
  }
}
