package io.dgcc.session.monitor;

/**
 * A node of a cluster, as one node knows it.
 *
 * @param role LEADER or FOLLOWER, or for the node that tells, CANDIDATE
 * @param committed the last entry of the log that the node knows to be committed
 * @param behind how many entries that is before the last that any node knows to be
 */
public record Member(
    String node,
    String address,
    String role,
    boolean self,
    long term,
    long committed,
    long behind) {}
