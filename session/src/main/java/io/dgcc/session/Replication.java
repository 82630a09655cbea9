package io.dgcc.session;

import io.dgcc.recovery.Persistence;
import io.dgcc.session.monitor.Member;
import java.util.List;

/** What a database needs of the cluster in which it is one copy. */
public interface Replication extends Persistence {
  /** Whether the copy takes writes. Once it has, it does until it is closed. */
  boolean leads();

  /** Waits until a snapshot would hold all that any node had shown to anyone when this began. */
  void awaitCurrent();

  List<Member> members();
}
