package io.dgcc.driver.remote;

import io.dgcc.driver.protocol.Wanted;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Asks the nodes whether one of them could take the place of a server that seems to be gone.
 * Silence alone ends no connection, since a server that was only slow would lose its transaction
 * for nothing.
 */
final class Suspicion {
  private static final long PROBE_MILLIS = 3_000;

  private final ServerAddress address;
  private final Wanted wanted;
  private final Set<ServerAddress.Node> asked = ConcurrentHashMap.newKeySet();
  private final Set<ServerAddress.Node> willing = ConcurrentHashMap.newKeySet();

  Suspicion(ServerAddress address, Wanted wanted) {
    this.address = address;
    this.wanted = wanted;
  }

  /**
   * Whether a node has said that it would do. If not, it is asked again unless it has yet to
   * answer.
   */
  boolean isWilling(ServerAddress.Node node) {
    if (willing.contains(node)) {
      return true;
    } else if (asked.add(node)) {
      Background.POOL.execute(
          () -> {
            if (new Attempt(address, node, PROBE_MILLIS).finds(wanted)) {
              willing.add(node);
            }
            asked.remove(node);
          });
    }
    return false;
  }
}
