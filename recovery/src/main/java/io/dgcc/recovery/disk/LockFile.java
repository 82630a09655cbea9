package io.dgcc.recovery.disk;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The system's lock on a file. POSIX silently drops it when the process closes any descriptor of
 * the file, and Java will not lock a range twice. So it is two bytes, of which {@link #renew} frees
 * and locks one while the other stays held.
 */
final class LockFile implements Closeable {
  /** Channels that found this JVM holding their file. To close one would drop that lock. */
  private static final Map<Identity, AsynchronousFileChannel> KEPT_OPEN = new HashMap<>();

  private final Path path;
  private final Identity identity;
  private final AsynchronousFileChannel channel;
  private final boolean shared;
  private final @Nullable FileLock[] bytes = new FileLock[2];
  private int next;

  private LockFile(Path path, Identity identity, AsynchronousFileChannel channel, boolean shared) {
    this.path = path;
    this.identity = identity;
    this.channel = channel;
    this.shared = shared;
  }

  /** Null if somebody else holds the lock. An exclusive lock creates the file. */
  static @Nullable LockFile take(Path path, boolean exclusive) throws IOException {
    synchronized (KEPT_OPEN) {
      AsynchronousFileChannel channel = KEPT_OPEN.remove(Identity.find(path));
      if (channel == null) {
        channel =
            exclusive || Files.isWritable(path)
                ? AsynchronousFileChannel.open(path, READ, WRITE, CREATE)
                : AsynchronousFileChannel.open(path, READ);
      }
      boolean keep = false;
      try {
        LockFile lock = new LockFile(path, Identity.of(path), channel, !exclusive);
        boolean tookFirst = lock.renew();
        keep = tookFirst && lock.renew();
        return keep ? lock : null;
      } catch (OverlappingFileLockException heldByThisJvm) {
        keep = true;
        KEPT_OPEN.put(Identity.of(path), channel);
        return null;
      } finally {
        if (!keep) {
          channel.close();
        }
      }
    }
  }

  /** False if another process has the lock. */
  boolean renew() throws IOException {
    FileLock held = bytes[next];
    if (held != null) {
      held.release();
    }
    bytes[next] = channel.tryLock(next, 1, shared);
    if (bytes[next] == null) {
      return false;
    }
    next = 1 - next;
    return true;
  }

  /** Whether the name still leads to the file that is locked. */
  boolean isInPlace() throws IOException {
    return identity.equals(Identity.find(path));
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
