package io.dgcc.cluster.group;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.session.monitor.Member;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.apache.ratis.client.RaftClient;
import org.apache.ratis.client.RaftClientConfigKeys;
import org.apache.ratis.conf.Parameters;
import org.apache.ratis.conf.RaftProperties;
import org.apache.ratis.proto.RaftProtos.CommitInfoProto;
import org.apache.ratis.proto.RaftProtos.RaftPeerRole;
import org.apache.ratis.protocol.GroupInfoReply;
import org.apache.ratis.protocol.RaftClientReply;
import org.apache.ratis.protocol.RaftGroup;
import org.apache.ratis.protocol.RaftGroupId;
import org.apache.ratis.protocol.RaftPeer;
import org.apache.ratis.protocol.RaftPeerId;
import org.apache.ratis.protocol.SetConfigurationRequest;
import org.apache.ratis.retry.RetryPolicies;
import org.apache.ratis.util.function.CheckedSupplier;
import org.jspecify.annotations.Nullable;

/** A cluster from outside, as a node or an operator with its key reaches it. Any thread may ask. */
public final class Group {

  private static final long TRANSFER_MILLIS = 10_000;

  /** A new member must first have all the data, and the request waits for that. */
  private static final long CHANGE_MILLIS = TimeUnit.HOURS.toMillis(1);

  private final RaftGroupId id;
  private final Peers known;
  private final Parameters security;

  Group(RaftGroupId id, Peers known, Parameters security) {
    this.id = id;
    this.known = known;
    this.security = security;
  }

  /** The cluster of the first of these nodes that is in one. */
  public static Group reach(Peers nodes, ClusterKey key) throws IOException {
    Parameters security = key.parameters();
    IOException failure = null;
    for (RaftPeer node : nodes.all()) {
      try {
        RaftGroupId id = idAt(node, security);
        if (id != null) {
          return new Group(id, nodes, security);
        }
      } catch (IOException e) {
        failure = e;
      }
    }
    throw new IOException(
        failure == null
            ? "The nodes have not formed a cluster yet"
            : "No node of a cluster answers at "
                + nodes.addresses().values()
                + ", or the key is another cluster's",
        failure);
  }

  private static RaftClient client(
      RaftGroup group, RaftProperties properties, Parameters security) {
    return RaftClient.newBuilder()
        .setRaftGroup(group)
        .setProperties(properties)
        .setParameters(security)
        .setRetryPolicy(RetryPolicies.noRetry())
        .build();
  }

  /** The cluster that a node is in, or null if it is in none yet. */
  static @Nullable RaftGroupId idAt(RaftPeer node, Parameters security) throws IOException {
    try (RaftClient asking =
        client(RaftGroup.valueOf(RaftGroupId.randomId(), node), Tuning.ofClient(), security)) {
      return Iterables.getFirst(
          ask(asking.getGroupManagementApi(node.getId())::list).getGroupIds(), null);
    }
  }

  RaftGroupId id() {
    return id;
  }

  /** A client of one node, which the caller must close. */
  public RaftClient clientOf(RaftPeer node) {
    return client(RaftGroup.valueOf(id, node), Tuning.ofClient(), security);
  }

  /** Makes a request, whose every failure becomes an {@link IOException}. */
  @CanIgnoreReturnValue
  public static <T extends RaftClientReply> T ask(CheckedSupplier<T, IOException> request)
      throws IOException {
    T reply;
    try {
      reply = request.get();
    } catch (RuntimeException ofGrpc) {
      throw new IOException(ofGrpc.getMessage(), ofGrpc);
    }
    if (!reply.isSuccess()) {
      throw new IOException(String.valueOf(reply.getException()), reply.getException());
    }
    return reply;
  }

  /** What one node says of the cluster, or null if it does not answer or is not in it. */
  private @Nullable GroupInfoReply infoAt(RaftPeer node) {
    try (RaftClient asking = clientOf(node)) {
      return asking.getGroupManagementApi(node.getId()).info(id);
    } catch (IOException | RuntimeException e) {
      return null;
    }
  }

  /**
   * What each node that is named here, or that one of those knows of, says; null where it does not.
   */
  private Map<RaftPeer, @Nullable GroupInfoReply> survey() {
    Map<RaftPeer, @Nullable GroupInfoReply> answers = new LinkedHashMap<>();
    Deque<RaftPeer> open = new ArrayDeque<>(known.all());
    for (RaftPeer node = open.poll(); node != null; node = open.poll()) {
      if (!answers.containsKey(node)) {
        GroupInfoReply info = infoAt(node);
        answers.put(node, info);
        open.addAll(info == null ? List.of() : info.getGroup().getPeers());
      }
    }
    return answers;
  }

  /** The word of the leader of the latest term, or else of whoever is in that term. */
  private static GroupInfoReply best(Collection<@Nullable GroupInfoReply> answers)
      throws IOException {
    return answers.stream()
        .filter(Objects::nonNull)
        .max(Comparator.comparing(Group::isLeader).thenComparing(Group::termOf))
        .orElseThrow(() -> new IOException("No node of the cluster answers"));
  }

  private static boolean isLeader(GroupInfoReply info) {
    return info.getRoleInfoProto().getRole() == RaftPeerRole.LEADER;
  }

  private static long termOf(GroupInfoReply info) {
    return Math.max(
        info.getRoleInfoProto().getLeaderInfo().getTerm(),
        info.getLogInfoProto().getLastEntry().getTerm());
  }

  /** The members as their leader has them, with the leader first. */
  List<RaftPeer> peers() throws IOException {
    GroupInfoReply info = best(survey().values());
    if (!isLeader(info)) {
      throw new IOException("The cluster has no leader; a majority of its nodes must be up");
    }
    // A request goes to the first, and a node that has lost its data would not pass it on.
    return info.getGroup().getPeers().stream()
        .sorted(Comparator.comparing(node -> !node.getId().equals(info.getServerId())))
        .toList();
  }

  /** Each member in its own words. One that does not answer has the role DOWN. */
  public List<Member> status() throws IOException {
    Map<RaftPeer, @Nullable GroupInfoReply> answers = survey();
    GroupInfoReply best = best(answers.values());
    List<Member> members = new ArrayList<>();
    for (RaftPeer node : best.getGroup().getPeers()) {
      GroupInfoReply own = answers.get(node);
      long committed =
          own == null
              ? committed(best.getCommitInfos(), node)
              : own.getLogInfoProto().getCommitted().getIndex();
      members.add(
          new Member(
              node.getId().toString(),
              node.getAddress(),
              own == null ? "DOWN" : own.getRoleInfoProto().getRole().name(),
              false,
              own == null ? 0 : termOf(own),
              committed,
              Math.max(0, best.getLogInfoProto().getCommitted().getIndex() - committed)));
    }
    members.sort(Comparator.comparing(Member::node));
    return members;
  }

  /** The members as one node knows them. */
  public static List<Member> members(
      Collection<RaftPeer> peers,
      Collection<CommitInfoProto> commits,
      RaftPeerId self,
      RaftPeerRole role,
      @Nullable RaftPeerId leader,
      long term) {
    long furthest = commits.stream().mapToLong(CommitInfoProto::getCommitIndex).max().orElse(-1);
    return peers.stream()
        .map(
            node ->
                new Member(
                    node.getId().toString(),
                    node.getAddress(),
                    (node.getId().equals(self)
                            ? role
                            : node.getId().equals(leader)
                                ? RaftPeerRole.LEADER
                                : RaftPeerRole.FOLLOWER)
                        .name(),
                    node.getId().equals(self),
                    term,
                    committed(commits, node),
                    furthest - committed(commits, node)))
        .sorted(Comparator.comparing(Member::node))
        .toList();
  }

  private static long committed(Collection<CommitInfoProto> commits, RaftPeer node) {
    return commits.stream()
        .filter(commit -> RaftPeerId.valueOf(commit.getServer().getId()).equals(node.getId()))
        .mapToLong(CommitInfoProto::getCommitIndex)
        .max()
        .orElse(-1);
  }

  /** Makes nodes that have been started members, one at a time, each once it has caught up. */
  public void add(Peers nodes) throws IOException {
    for (RaftPeer node : nodes.all()) {
      add(node);
    }
  }

  void add(RaftPeer node) throws IOException {
    List<RaftPeer> before = peers();
    RaftPeer member = Iterables.find(before, node::equals, null);
    if (member != null && !member.getAddress().equals(node.getAddress())) {
      throw new IOException(
          "Node " + node.getId() + " is a member at " + member.getAddress() + "; remove it first");
    } else if (member == null) {
      if (infoAt(node) == null) {
        throw new IOException(
            "Node "
                + node.getId()
                + " does not answer at "
                + node.getAddress()
                + " for this cluster; start it first, on an empty directory");
      }
      change(before, ImmutableList.<RaftPeer>builder().addAll(before).add(node).build());
    }
  }

  public void remove(String name) throws IOException {
    List<RaftPeer> before = peers();
    RaftPeer leaving = member(before, name);
    if (before.size() == 1) {
      throw new IOException("Node " + name + " is the cluster's last");
    }
    change(before, before.stream().filter(node -> !node.equals(leaving)).toList());
  }

  private void change(List<RaftPeer> before, List<RaftPeer> after) throws IOException {
    try (RaftClient changing = patient(before.get(0), CHANGE_MILLIS)) {
      ask(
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
    List<RaftPeer> members = peers();
    try (RaftClient changing = patient(members.get(0), 2 * TRANSFER_MILLIS)) {
      ask(
          () ->
              changing.admin().transferLeadership(member(members, name).getId(), TRANSFER_MILLIS));
    }
  }

  private static RaftPeer member(List<RaftPeer> members, String name) throws IOException {
    return members.stream()
        .filter(node -> node.getId().toString().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new IOException(
                    "Node "
                        + name
                        + " is not one of the members, "
                        + Lists.transform(members, RaftPeer::getId)));
  }

  private RaftClient patient(RaftPeer leader, long millis) {
    RaftProperties properties = Tuning.ofClient();
    RaftClientConfigKeys.Rpc.setRequestTimeout(properties, Tuning.millis(millis));
    return client(RaftGroup.valueOf(id, leader), properties, security);
  }
}
