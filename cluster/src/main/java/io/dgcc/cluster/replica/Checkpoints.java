package io.dgcc.cluster.replica;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.recovery.disk.Disk;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.ratis.server.protocol.TermIndex;
import org.apache.ratis.server.storage.FileInfo;
import org.apache.ratis.server.storage.RaftStorage;
import org.apache.ratis.server.storage.RaftStorageDirectory;
import org.apache.ratis.statemachine.SnapshotInfo;
import org.apache.ratis.statemachine.SnapshotRetentionPolicy;
import org.apache.ratis.statemachine.StateMachineStorage;
import org.apache.ratis.statemachine.impl.SingleFileSnapshotInfo;
import org.apache.ratis.util.FileUtils;
import org.jspecify.annotations.Nullable;

/**
 * A node's one checkpoint, which is what Ratis calls a snapshot and sends to a node that is behind
 * the start of the log. Its name has the last entry that it holds.
 */
final class Checkpoints implements StateMachineStorage {
  private static final Pattern NAME = Pattern.compile("checkpoint-(\\d+)-(\\d+)\\.dgcc");

  private final Path seed;
  private @Nullable RaftStorageDirectory layout;
  private volatile @Nullable SingleFileSnapshotInfo latest;

  /** Whether Ratis is replacing the directory. */
  private boolean receiving;

  /** Makes one that starts from the file {@code seed}, if that exists. */
  Checkpoints(Path seed) {
    this.seed = seed;
  }

  private Path directory() {
    return requireNonNull(layout).getStateMachineDir().toPath();
  }

  /** Where Ratis receives checkpoints, and where this node writes its own. */
  private Path scratch() {
    return requireNonNull(layout).getTmpDir().toPath();
  }

  Path unfinished() throws IOException {
    return Files.createDirectories(scratch()).resolve("checkpoint.dgcc");
  }

  @Override
  public synchronized void init(RaftStorage storage) throws IOException {
    layout = storage.getStorageDir();
    Wreckage.restoreCheckpoint(layout);
    FileUtils.deleteFully(scratch());
    Files.createDirectories(directory());
    find();
    Wreckage.mendLog(layout, index());
    if (latest == null && Files.exists(seed)) {
      // The log then starts after an entry that no node has, so each takes the checkpoint.
      publish(seed, TermIndex.valueOf(0, 1));
    }
  }

  private void find() throws IOException {
    try (Stream<Path> files = Files.list(directory())) {
      for (Path file : files.toList()) {
        Matcher name = NAME.matcher(file.getFileName().toString());
        if (name.matches() && Long.parseLong(name.group(2)) > index()) {
          latest =
              new SingleFileSnapshotInfo(
                  new FileInfo(file, null),
                  Long.parseLong(name.group(1)),
                  Long.parseLong(name.group(2)));
        }
      }
    }
  }

  /** The last entry that the checkpoint holds, or -1. */
  long index() {
    SnapshotInfo known = latest;
    return known == null ? -1 : known.getIndex();
  }

  /** Whether the checkpoint holds an entry, or one is being put in its place that may. */
  synchronized boolean mayHold(long entry) {
    return receiving || index() >= entry;
  }

  long sizeBytes() {
    SingleFileSnapshotInfo known = latest;
    return known == null ? 0 : known.getFile().getFileSize();
  }

  /** Makes a synced file the checkpoint, unless there is a later one. Returns whether it did. */
  @CanIgnoreReturnValue
  synchronized boolean publish(Path file, TermIndex last) throws IOException {
    if (receiving || last.getIndex() <= index()) {
      Files.deleteIfExists(file);
      return false;
    }
    Path named =
        directory().resolve("checkpoint-" + last.getTerm() + "-" + last.getIndex() + ".dgcc");
    Files.move(file, named, StandardCopyOption.ATOMIC_MOVE);
    Disk.local().syncDirectory(directory());
    latest = new SingleFileSnapshotInfo(new FileInfo(named, null), last);
    try (Stream<Path> files = Files.list(directory())) {
      for (Path older : files.filter(each -> !each.equals(named)).toList()) {
        Files.delete(older);
      }
    }
    return true;
  }

  /**
   * Syncs the checkpoint that Ratis has received, as it does not, before it drops the log for it.
   */
  synchronized void beginReceiving() throws IOException {
    receiving = true;
    try (Stream<Path> files = Files.walk(scratch())) {
      for (Path file : files.toList()) {
        try (FileChannel channel = FileChannel.open(file)) {
          channel.force(true);
        }
      }
    }
  }

  synchronized void endReceiving() throws IOException {
    Disk.local().syncDirectory(requireNonNull(directory().getParent()));
    find();
    receiving = false;
    try (Stream<Path> left = Files.list(scratch())) {
      for (Path abandoned : left.filter(Files::isDirectory).toList()) {
        FileUtils.deleteFully(abandoned);
      }
    }
  }

  @Override
  public @Nullable SingleFileSnapshotInfo getLatestSnapshot() {
    return latest;
  }

  @Override
  public void format() {}

  /** Each checkpoint replaces the one before it. */
  @Override
  public void cleanupOldSnapshots(SnapshotRetentionPolicy policy) {}
}
