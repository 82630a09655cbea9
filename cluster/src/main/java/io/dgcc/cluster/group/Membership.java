package io.dgcc.cluster.group;

import com.google.common.base.Stopwatch;
import com.google.common.base.Throwables;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.apache.ratis.client.RaftClient;
import org.apache.ratis.protocol.RaftPeer;
import org.apache.ratis.protocol.SetConfigurationRequest;

/**
 * Changes a cluster's members and its leader. Each change starts from what the leader has now, and
 * does nothing if it has been made already, so it is tried again through an election.
 */
public final class Membership {
  private static final long TRANSFER_MILLIS = 3_000;
  private static final Duration PAUSE = Duration.ofMillis(200);

  /** A new member must first have all the data, and the request waits for that. */
  private static final long CHANGE_MILLIS = TimeUnit.HOURS.toMillis(1);

  private final Group group;
  private final Duration patience;

  /** A request that no later try would fulfil. */
  private static final class Refusal extends IOException {
    private static final long serialVersionUID = 1;

    Refusal(String message) {
      super(message);
    }
  }

  private interface Change {
    /** Makes it, given the members with their leader first. */
    void make(List<RaftPeer> members) throws IOException;
  }

  /** Makes one that tries a change for so long after its first failure. */
  public Membership(Group group, Duration patience) {
    this.group = group;
    this.patience = patience;
  }

  /** Makes nodes that have been started members, one at a time, each once it has caught up. */
  public void add(Peers nodes) throws IOException {
    for (RaftPeer node : nodes.all()) {
      add(node);
    }
  }

  void add(RaftPeer node) throws IOException {
    persist(
        before -> {
          for (RaftPeer member : before) {
            if (member.equals(node) != member.getAddress().equals(node.getAddress())) {
              throw new Refusal(
                  "Node "
                      + member.getId()
                      + " is a member at "
                      + member.getAddress()
                      + "; remove it first");
            }
          }
          if (before.contains(node)) {
            return;
          }
          if (group.infoAt(node) == null) {
            throw new IOException(
                "Node "
                    + node.getId()
                    + " does not answer at "
                    + node.getAddress()
                    + " for this cluster; start it first, on an empty directory");
          }
          change(before, ImmutableList.<RaftPeer>builder().addAll(before).add(node).build());
        });
  }

  public void remove(String name) throws IOException {
    boolean[] asked = {false};
    persist(
        before -> {
          List<RaftPeer> after = before.stream().filter(node -> !isNamed(node, name)).toList();
          if (after.size() == before.size()) {
            if (asked[0]) {
              return;
            }
            throw stranger(name, before);
          } else if (after.isEmpty()) {
            throw new Refusal("Node " + name + " is the cluster's last");
          }
          // Raft would begin the change, and then commit nothing more until the others came back.
          List<RaftPeer> down = after.stream().filter(node -> group.infoAt(node) == null).toList();
          if (2 * down.size() >= after.size()) {
            throw new Refusal(
                "Without node "
                    + name
                    + " the cluster would have no majority, since "
                    + Lists.transform(down, RaftPeer::getId)
                    + " cannot be reached");
          }
          asked[0] = true;
          change(before, after);
        });
  }

  private void change(List<RaftPeer> before, List<RaftPeer> after) throws IOException {
    try (RaftClient changing = group.patientClientOf(before.get(0), CHANGE_MILLIS)) {
      Group.ask(
          () ->
              changing
                  .admin()
                  .setConfiguration(
                      SetConfigurationRequest.Arguments.newBuilder()
                          .setMode(SetConfigurationRequest.Mode.COMPARE_AND_SET)
                          .setServersInCurrentConf(before)
                          .setListenersInCurrentConf(List.of())
                          .setServersInNewConf(after)
                          .build()));
    }
  }

  /** Makes a member the leader. */
  public void transfer(String name) throws IOException {
    persist(
        members -> {
          RaftPeer heir = Iterables.find(members, node -> isNamed(node, name), null);
          if (heir == null) {
            throw stranger(name, members);
          } else if (group.infoAt(heir) == null) {
            // The leader would take no call while it waited.
            throw new Refusal("Node " + name + " does not answer at " + heir.getAddress());
          }
          try (RaftClient changing = group.patientClientOf(members.get(0), 2 * TRANSFER_MILLIS)) {
            Group.ask(() -> changing.admin().transferLeadership(heir.getId(), TRANSFER_MILLIS));
          }
        });
  }

  private static boolean isNamed(RaftPeer node, String name) {
    return node.getId().toString().equals(name);
  }

  private static Refusal stranger(String name, List<RaftPeer> members) {
    return new Refusal(
        "Node "
            + name
            + " is not one of the members, "
            + members.stream().map(node -> node.getId().toString()).sorted().toList());
  }

  private void persist(Change change) throws IOException {
    Stopwatch failing = Stopwatch.createUnstarted();
    while (true) {
      try {
        change.make(group.peers());
        return;
      } catch (Refusal e) {
        throw e;
      } catch (IOException e) {
        if (failing.elapsed().compareTo(patience) >= 0) {
          throw e.getCause() == null
              ? e
              : new IOException(
                  "The change may not have been made: " + Throwables.getRootCause(e).getMessage(),
                  e);
        } else if (!failing.isRunning()) {
          failing.start();
        }
        Uninterruptibles.sleepUninterruptibly(PAUSE);
      }
    }
  }
}
