package io.dgcc.cluster.group;

import com.google.common.base.Splitter;
import com.google.common.collect.Iterables;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.session.monitor.Logging;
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
import java.util.logging.Level;
import java.util.logging.Logger;
import org.apache.ratis.client.RaftClient;
import org.apache.ratis.client.RaftClientConfigKeys;
import org.apache.ratis.conf.Parameters;
import org.apache.ratis.conf.RaftProperties;
import org.apache.ratis.proto.RaftProtos.CommitInfoProto;
import org.apache.ratis.proto.RaftProtos.RaftPeerRole;
import org.apache.ratis.protocol.GroupInfoReply;
import org.apache.ratis.protocol.Message;
import org.apache.ratis.protocol.RaftClientReply;
import org.apache.ratis.protocol.RaftGroup;
import org.apache.ratis.protocol.RaftGroupId;
import org.apache.ratis.protocol.RaftPeer;
import org.apache.ratis.protocol.RaftPeerId;
import org.apache.ratis.retry.RetryPolicies;
import org.apache.ratis.util.ExitUtils;
import org.apache.ratis.util.function.CheckedSupplier;
import org.jspecify.annotations.Nullable;

/** A cluster from outside, as a node or an operator with its key reaches it. Any thread may ask. */
public final class Group {
  /** The role of a member that does not answer. */
  public static final String DOWN = "DOWN";

  /** The logger of Ratis's gRPC and Netty, which would forget its level if nobody held it. */
  private static final Logger SHADED = Logger.getLogger("org.apache.ratis");

  /**
   * A member in its own words. One that does not answer has the role DOWN, and no versions.
   *
   * @param semantics the newest version of what SQL means that it knows
   */
  public record Standing(Member member, @Nullable Integer semantics, @Nullable String release) {}

  private final RaftGroupId id;
  private final Peers known;
  private final Parameters security;

  Group(RaftGroupId id, Peers known, Parameters security) {
    this.id = id;
    this.known = known;
    this.security = security;
  }

  /** Keeps Ratis from ending the JVM, and from printing a trace whenever a node is down. */
  public static void prepareJvm() {
    Logging.start();
    ExitUtils.disableSystemExit();
    if (SHADED.getLevel() == null) {
      SHADED.setLevel(Level.OFF);
    }
  }

  /** The cluster of the first of these nodes that is in one. */
  public static Group reach(Peers nodes, ClusterKey key) throws IOException {
    prepareJvm();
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

  /** A client that waits long for its answer. */
  RaftClient patientClientOf(RaftPeer node, long millis) {
    RaftProperties properties = Tuning.ofClient();
    RaftClientConfigKeys.Rpc.setRequestTimeout(properties, Tuning.millis(millis));
    return client(RaftGroup.valueOf(id, node), properties, security);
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
  @Nullable GroupInfoReply infoAt(RaftPeer node) {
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
        .max(Comparator.comparing(Group::termOf).thenComparing(Group::isLeader))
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

  /** The members, by name. */
  public List<Standing> status() throws IOException {
    Map<RaftPeer, @Nullable GroupInfoReply> answers = survey();
    GroupInfoReply best = best(answers.values());
    List<Standing> members = new ArrayList<>();
    for (RaftPeer node : best.getGroup().getPeers()) {
      GroupInfoReply own = answers.get(node);
      long committed =
          own == null
              ? committed(best.getCommitInfos(), node)
              : own.getLogInfoProto().getCommitted().getIndex();
      List<String> versions = own == null ? List.of() : versionsAt(node);
      members.add(
          new Standing(
              new Member(
                  node.getId().toString(),
                  node.getAddress(),
                  own == null ? DOWN : own.getRoleInfoProto().getRole().name(),
                  false,
                  own == null ? 0 : termOf(own),
                  committed,
                  Math.max(0, best.getLogInfoProto().getCommitted().getIndex() - committed)),
              versions.isEmpty() ? null : Integer.valueOf(versions.get(0)),
              Iterables.get(versions, 1, null)));
    }
    members.sort(Comparator.comparing(each -> each.member().node()));
    return members;
  }

  /** A node's semantics version and its release, or nothing if it cannot say yet. */
  private List<String> versionsAt(RaftPeer node) {
    try (RaftClient asking = clientOf(node)) {
      RaftClientReply reply = ask(() -> asking.io().sendStaleRead(Message.EMPTY, 0, node.getId()));
      return Splitter.on(' ')
          .omitEmptyStrings()
          .limit(2)
          .splitToList(reply.getMessage().getContent().toStringUtf8());
    } catch (IOException e) {
      return List.of();
    }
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
}
