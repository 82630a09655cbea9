package io.dgcc.driver.protocol;

import io.dgcc.session.Database;
import io.dgcc.session.Replication;
import io.dgcc.storage.error.SqlState;

/**
 * The nodes of a cluster that a client would take. Any other refuses before the login, which makes
 * asking cheap. A lone server suits everybody.
 */
public enum Wanted {
  LEADER,
  FOLLOWER,
  /** Any that is in touch with the cluster. */
  WELL,
  ANY;

  /** The start-up parameter whose value is one of these. */
  public static final String PARAMETER = "dgcc_node";

  /** Throws 57P03 unless the database suits. */
  public void check(Database database) {
    Replication cluster = database.replication();
    if (cluster == null || this == ANY) {
      return;
    } else if (this != WELL && cluster.leads() != (this == LEADER)) {
      throw SqlState.NOT_LEADER.error(
          cluster.leads() ? "This node leads" : "This node does not lead");
    } else if (!cluster.isWell()) {
      throw SqlState.NOT_LEADER.error("This node cannot reach a majority of the cluster");
    }
  }
}
