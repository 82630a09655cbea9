package io.dgcc.session;

import io.dgcc.recovery.Persistence;
import io.dgcc.session.monitor.Member;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a database needs of the cluster in which it is one copy. */
public interface Replication extends Persistence {
  /** Whether the copy takes writes. Once it has, it does until it is closed. */
  boolean leads();

  /** Waits until a snapshot would hold all that any node had shown to anyone when this began. */
  void awaitCurrent();

  List<Member> members();

  /** Whether the copy has been given up, or is about to be. Its failures are then no answers. */
  boolean isLost();

  /**
   * Whether it seems to be in touch with the cluster. Nothing but a client's patience rests on
   * this.
   */
  boolean isWell();

  /**
   * Runs a listener, which must be quick, once the copy has been given up. Returns what cancels
   * that.
   */
  Runnable whenLost(Runnable listener);

  /**
   * Takes a connection's folder, on a copy that leads, once any earlier session has let go of it.
   * Returns null if it must exist and has expired.
   */
  @Nullable Folder claim(Folder.Claim claim, Folder.Holder holder);
}
