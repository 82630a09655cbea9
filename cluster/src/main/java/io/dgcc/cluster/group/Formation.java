package io.dgcc.cluster.group;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.Uninterruptibles;
import io.dgcc.recovery.disk.Disk;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.ratis.conf.Parameters;
import org.apache.ratis.proto.RaftProtos.ServerRpcProto;
import org.apache.ratis.protocol.ClientId;
import org.apache.ratis.protocol.GroupManagementRequest;
import org.apache.ratis.protocol.RaftGroup;
import org.apache.ratis.protocol.RaftGroupId;
import org.apache.ratis.protocol.RaftPeer;
import org.apache.ratis.protocol.RaftPeerId;
import org.apache.ratis.protocol.TransferLeadershipRequest;
import org.apache.ratis.server.RaftServer;
import org.apache.ratis.server.storage.RaftStorage;
import org.apache.ratis.statemachine.StateMachine;
import org.jspecify.annotations.Nullable;

/**
 * Brings one node into its cluster.
 *
 * <p>An empty directory may be a new node's, or that of a member who has lost what it promised to
 * keep. So a node that starts empty takes no part in Raft until it has asked the others:
 *
 * <ul>
 *   <li>If all of them are empty too, the first that is named founds a cluster of itself alone, and
 *       adds the rest. A node that brings a database is the founder wherever it is named.
 *   <li>If there is a cluster and it is no member, it waits to be added.
 *   <li>If it is a member, it has itself removed, and then added. Raft gives a new member no vote
 *       until it has caught up, so it cannot help to elect a leader that lacks a commit.
 * </ul>
 *
 * <p>Each cluster has a random id, so nodes of two never take one another's entries.
 */
public final class Formation implements Closeable {
  private static final long PAUSE_MILLIS = 150;
  private static final long HAND_OVER_MILLIS = 2_000;

  /** The first few failures are usual, while the others start and elect a leader. */
  private static final int QUIET_ATTEMPTS = 20;

  private final Path directory;
  private final Peers peers;
  private final RaftPeer self;
  private final Parameters security;
  private final Consumer<String> report;
  private final RaftServer server;

  /** Files that say what is left to do, should the node stop halfway. */
  private final Path founding;

  private final Path rejoining;
  private final @Nullable RaftGroupId stored;
  private volatile boolean closed;
  private volatile boolean founds;
  private String reported = "";

  /**
   * Starts to listen to the other nodes.
   *
   * @param seeded whether the node brings the cluster's first state
   */
  public Formation(
      Path directory,
      String name,
      Peers peers,
      ClusterKey key,
      long checkpointBytes,
      boolean seeded,
      StateMachine machine,
      Consumer<String> report)
      throws IOException {
    this.directory = directory;
    this.peers = peers;
    this.self = peers.named(name);
    this.security = key.parameters();
    this.report = report;

    founding = directory.resolve("founding");
    rejoining = directory.resolve("rejoining");
    RaftGroupId found = storedIn(directory);
    if (found != null) {
      mendBallot(found);
    }
    // Peers must never see a node that brings a database as one that is empty.
    stored = found == null && seeded ? foundNew() : found;
    founds = Files.exists(founding);
    server =
        RaftServer.newBuilder()
            .setServerId(self.getId())
            .setGroup(stored == null ? null : groupOf(stored))
            .setOption(
                found == null
                    ? RaftStorage.StartupOption.FORMAT
                    : RaftStorage.StartupOption.RECOVER)
            .setProperties(
                Tuning.ofServer(
                    logIn(directory), requireNonNull(peers.addresses().get(name)), checkpointBytes))
            .setParameters(security)
            .setStateMachine(machine)
            .build();
    try {
      server.start();
    } catch (IOException | RuntimeException e) {
      server.close();
      throw new IOException(
          "Node "
              + name
              + " could not start at "
              + self.getAddress()
              + ": "
              + Throwables.getRootCause(e).getMessage(),
          e);
    }
  }

  /**
   * On a full disk Ratis can replace the file of its term and vote with an empty one. A node that
   * has forgotten its vote must never vote in those terms again, so it takes a term that elections
   * cannot have reached, at the cost of one more. The time is such a number, also the next time.
   */
  private void mendBallot(RaftGroupId id) throws IOException {
    Path ballot = logIn(directory).resolve(id.getUuid() + "/current/raft-meta");
    if (Files.exists(ballot) && Files.size(ballot) == 0) {
      Files.writeString(
          ballot,
          "term=" + Instant.now().toEpochMilli() + "\nvotedFor=" + self.getId() + "\n",
          StandardOpenOption.WRITE,
          StandardOpenOption.SYNC);
      tell("lost the record of its vote when its disk was full, and moves to a far later term");
    }
  }

  private static Path logIn(Path directory) {
    return directory.resolve("raft");
  }

  /** Whether a directory is that of a node which has been in a cluster. */
  public static boolean hasJoined(Path directory) throws IOException {
    return storedIn(directory) != null;
  }

  private static @Nullable RaftGroupId storedIn(Path directory) throws IOException {
    if (!Files.exists(logIn(directory))) {
      return null;
    }
    try (Stream<Path> groups = Files.list(logIn(directory))) {
      return groups
          .filter(Files::isDirectory)
          .findFirst()
          .map(group -> RaftGroupId.valueOf(UUID.fromString(group.getFileName().toString())))
          .orElse(null);
    }
  }

  private List<RaftPeer> others() {
    return peers.all().stream().filter(node -> !node.equals(self)).toList();
  }

  /** The members that Ratis starts from, until its log names others. */
  private RaftGroup groupOf(RaftGroupId id) {
    return RaftGroup.valueOf(id, founds ? List.of(self) : List.of());
  }

  private RaftGroupId foundNew() throws IOException {
    mark(founding);
    founds = true;
    return RaftGroupId.randomId();
  }

  private void mark(Path file) throws IOException {
    Files.write(file, new byte[0]);
    Disk.local().syncDirectory(directory);
  }

  private void unmark(Path file) throws IOException {
    Files.deleteIfExists(file);
    Disk.local().syncDirectory(directory);
  }

  /** Whether this node has founded the cluster, which lacks some of its first members yet. */
  public boolean isFounding() {
    return founds;
  }

  /** Waits until the node knows its cluster, and has Ratis start its part in it. */
  public Group enter() throws IOException {
    if (stored != null) {
      return new Group(stored, peers, security);
    }
    Group group = new Group(discover(), peers, security);
    if (!founds) {
      persist(
          () -> {
            if (group.peers().contains(self)) {
              mark(rejoining);
              new Membership(group, Duration.ZERO).remove(self.getId().toString());
              tell("has lost its data, and has left the cluster until it has caught up");
            }
          });
    }
    server.groupManagement(
        GroupManagementRequest.newAdd(
            ClientId.randomId(), self.getId(), 0, groupOf(group.id()), true));
    return group;
  }

  private RaftGroupId discover() throws IOException {
    unmark(founding);
    founds = false;
    for (int attempts = 0; ; attempts++) {
      List<RaftPeerId> silent = new ArrayList<>();
      for (RaftPeer node : others()) {
        try {
          RaftGroupId id = Group.idAt(node, security);
          if (id != null) {
            return id;
          }
        } catch (IOException e) {
          silent.add(node.getId());
        }
      }
      if (silent.isEmpty()) {
        peers.checkFounding();
        if (peers.all().get(0).equals(self)) {
          return foundNew();
        }
      } else if (attempts >= QUIET_ATTEMPTS) {
        tell("is empty, and waits for " + silent + " to answer with the same key");
      }
      pause();
    }
  }

  public RaftServer.Division division(Group group) throws IOException {
    return server.getDivision(group.id());
  }

  /** Adds the members that this node must, each of which takes until it has caught up. */
  public void complete(Group group) throws IOException {
    if (founds) {
      for (RaftPeer node : others()) {
        RaftGroupId[] found = new RaftGroupId[1];
        persist(
            () -> {
              found[0] = Group.idAt(node, security);
              if (found[0] == null || found[0].equals(group.id())) {
                new Membership(group, Duration.ZERO).add(node);
              }
            });
        if (!group.id().equals(Objects.requireNonNullElse(found[0], group.id()))) {
          throw new IOException(
              "node "
                  + node.getId()
                  + " is in another cluster. Only one node may bring a database, and the others must start empty");
        }
      }
      unmark(founding);
      founds = false;
    } else if (Files.exists(rejoining)) {
      persist(() -> new Membership(group, Duration.ZERO).add(self));
      unmark(rejoining);
      tell("has caught up, and is a member again");
    } else {
      for (int attempts = 0;
          !division(group).getRaftConf().getCurrentPeers().contains(self);
          attempts++) {
        if (attempts >= QUIET_ATTEMPTS) {
          tell(
              "waits to be made a member, by the node that founds the cluster or by dgcc cluster add");
        }
        pause();
      }
    }
  }

  /** If this node leads, has the follower that answered last take over. */
  public void handOver() {
    try {
      for (RaftGroupId id : server.getGroupIds()) {
        Optional<RaftPeerId> heir =
            server
                .getDivision(id)
                .getInfo()
                .getRoleInfoProto()
                .getLeaderInfo()
                .getFollowerInfoList()
                .stream()
                .min(Comparator.comparing(ServerRpcProto::getLastRpcElapsedTimeMs))
                .map(follower -> RaftPeerId.valueOf(follower.getId().getId()));
        if (heir.isPresent()) {
          Group.ask(
              () ->
                  server.transferLeadership(
                      new TransferLeadershipRequest(
                          ClientId.randomId(), self.getId(), id, 0, heir.get(), HAND_OVER_MILLIS)));
          tell("has handed the lead to " + heir.get());
        }
      }
    } catch (IOException e) {
      tell("could not hand the lead over, and leaves the others to elect a leader");
    }
  }

  private interface Attempt {
    void run() throws IOException;
  }

  private void persist(Attempt attempt) throws IOException {
    for (int failures = 0; ; failures++) {
      try {
        attempt.run();
        return;
      } catch (IOException e) {
        if (failures >= QUIET_ATTEMPTS) {
          tell("waits: " + Throwables.getRootCause(e).getMessage());
        }
        pause();
      }
    }
  }

  private synchronized void tell(String event) {
    if (!event.equals(reported)) {
      reported = event;
      report.accept(event);
    }
  }

  private void pause() throws IOException {
    Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(PAUSE_MILLIS));
    if (closed) {
      throw new InterruptedIOException("The node is closing");
    }
  }

  @Override
  public void close() throws IOException {
    closed = true;
    server.close();
  }
}
