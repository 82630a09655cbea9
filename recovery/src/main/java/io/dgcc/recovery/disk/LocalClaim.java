package io.dgcc.recovery.disk;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.time.temporal.ChronoField;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A hold on a real directory. The system's lock is not enough: it is lost when its file is deleted,
 * or merely read by the same process. So a newcomer must pass all of these:
 *
 * <ol>
 *   <li>The JVM's table of locks has none on the directory itself. All class loaders share it.
 *   <li>The {@link Owner} no longer has the directory open. One that is out of sight is given time
 *       to renew its lock instead.
 *   <li>No other JVM in sight is writing the files, as a release that leaves no note may be.
 *   <li>The {@link LockFile} is free.
 * </ol>
 *
 * <p>Should one get in all the same, the holder's next {@link #check} finds out.
 */
final class LocalClaim implements Claim {
  private static final long OUT_OF_SIGHT_MILLIS = 5 * CHECK_MILLIS;

  /** A newcomer that tests the lock holds it for a moment. */
  private static final int LOCK_ATTEMPTS = 50;

  private static final long LOCK_PAUSE_MILLIS = 5;

  // Within one tick of a file system's clock, a change may leave the time as it was.
  private static final long FINE_TICK_MILLIS = 20;
  private static final long COARSE_TICK_MILLIS = 2_000;

  private final Path directory;
  private final Path lockPath;
  private final Path ownerPath;
  private final boolean exclusive;
  private final Identity identity;
  private final Owner self;
  private final @Nullable AsynchronousFileChannel handle;

  // Guarded by this object's monitor.
  private final Map<Path, Identity> watched = new HashMap<>();
  private @Nullable LockFile lock;
  private @Nullable FileTime changed;
  private long renewedNanos = System.nanoTime() - MOMENT_NANOS;
  private long changeSeenNanos;
  private long namesCheckedNanos;
  private @Nullable String loss;

  private LocalClaim(Path directory, boolean exclusive) throws IOException {
    this.directory = directory;
    this.exclusive = exclusive;
    lockPath = directory.resolve(Disk.LOCK);
    ownerPath = directory.resolve(Disk.OWNER);
    identity = Identity.of(directory);
    self = Owner.thisProcess(directory);
    handle =
        LocalDisk.WINDOWS ? null : AsynchronousFileChannel.open(directory, StandardOpenOption.READ);
  }

  /** Null if somebody else has the directory. */
  static @Nullable Claim take(Path directory, boolean exclusive) throws IOException {
    LocalClaim claim = new LocalClaim(directory, exclusive);
    boolean taken = false;
    try {
      taken = claim.isAloneInJvm() && claim.isAloneAmongProcesses();
      return taken ? claim : null;
    } finally {
      if (!taken) {
        claim.close();
      }
    }
  }

  private boolean isAloneInJvm() {
    try {
      if (handle != null) {
        handle.tryLock(0, 1, true);
      }
    } catch (OverlappingFileLockException e) {
      return false;
    } catch (IOException directoriesHaveNoLocks) {
      // The lock file is in the same table.
    }
    return true;
  }

  private synchronized boolean isAloneAmongProcesses() throws IOException {
    Owner last = Owner.read(ownerPath);
    Owner.State state = last == null ? Owner.State.GONE : last.seenBy(self, directory);
    if (state == Owner.State.PRESENT || isWrittenByAnother()) {
      return false;
    }
    if (state == Owner.State.OUT_OF_SIGHT) {
      if (!takeLock()) {
        return false;
      }
      releaseLock();
      Uninterruptibles.sleepUninterruptibly(OUT_OF_SIGHT_MILLIS, MILLISECONDS);
    }
    if (!takeLock()) {
      return false;
    }
    Owner now = Owner.read(ownerPath);
    if (now != null && !now.isSameAs(last)) {
      return false;
    }
    leaveNote();
    return true;
  }

  /** To look through every JVM's files takes milliseconds, which a new database is spared. */
  private boolean isWrittenByAnother() {
    String[] names = directory.toFile().list();
    return (names == null || Arrays.stream(names).anyMatch(LocalClaim::isData))
        && Processes.anyWrites(directory, LocalClaim::isData);
  }

  private static boolean isData(String name) {
    return name.endsWith(".dgcc") && !name.equals(Disk.LOCK) && !name.equals(Disk.OWNER);
  }

  /** A reader creates no file, so it may have none to lock. */
  private boolean takeLock() throws IOException {
    if (!exclusive && !Files.exists(lockPath)) {
      return true;
    }
    lock = LockFile.take(lockPath, exclusive);
    return lock != null;
  }

  private void releaseLock() throws IOException {
    if (lock != null) {
      lock.close();
      lock = null;
    }
  }

  private void leaveNote() {
    try {
      if (exclusive) {
        self.write(ownerPath);
      }
    } catch (IOException e) {
      // A full disk must not keep a database from being read. A later check tries again.
    }
  }

  @Override
  public synchronized void watch(String name) throws IOException {
    Path file = directory.resolve(name);
    watched.putIfAbsent(file, Identity.of(file));
  }

  @Override
  public synchronized void forget(String name) {
    watched.remove(directory.resolve(name));
  }

  @Override
  public synchronized void check() throws IOException {
    if (loss != null) {
      throw new IOException(loss);
    }
    // The lock comes first: whoever had it before this moment has left any traces by now.
    long now = System.nanoTime();
    if (now - renewedNanos >= MOMENT_NANOS) {
      renewLock();
      renewedNanos = now;
    }
    if (mayHaveNewNames()) {
      checkNames();
    }
  }

  private void renewLock() throws IOException {
    for (int attempt = 1; !(lock == null ? takeLock() : lock.renew()); attempt++) {
      if (attempt == LOCK_ATTEMPTS) {
        throw lost("another process has taken the lock on " + directory);
      }
      Uninterruptibles.sleepUninterruptibly(LOCK_PAUSE_MILLIS, MILLISECONDS);
    }
  }

  /** One look at the directory usually spares a look at each file. */
  private boolean mayHaveNewNames() throws IOException {
    long now = System.nanoTime();
    BasicFileAttributes found;
    try {
      found = Files.readAttributes(directory, BasicFileAttributes.class);
    } catch (NoSuchFileException e) {
      throw lost("the directory " + directory + " was moved or deleted");
    }
    if (!identity.equals(new Identity(found.fileKey()))) {
      throw lost("the directory " + directory + " was replaced");
    }
    FileTime time = found.lastModifiedTime();
    long tickMillis =
        time.toInstant().get(ChronoField.NANO_OF_SECOND) == 0
            ? COARSE_TICK_MILLIS
            : FINE_TICK_MILLIS;
    if (!time.equals(changed)) {
      changed = time;
      changeSeenNanos = now;
    } else if (namesCheckedNanos - changeSeenNanos > MILLISECONDS.toNanos(tickMillis)
        && now - namesCheckedNanos < MILLISECONDS.toNanos(CHECK_MILLIS)) {
      return false;
    }
    namesCheckedNanos = now;
    return true;
  }

  private void checkNames() throws IOException {
    for (Map.Entry<Path, Identity> file : watched.entrySet()) {
      if (!file.getValue().equals(Identity.find(file.getKey()))) {
        throw lost(file.getKey() + " was deleted or replaced");
      }
    }
    Owner noted = Owner.read(ownerPath);
    if (noted != null && !noted.isSameAs(self)) {
      throw lost("another process has opened " + directory);
    }
    if (lock != null && !lock.isInPlace()) {
      releaseLock();
      renewLock();
      checkNames();
    } else if (noted == null) {
      leaveNote();
    }
  }

  private IOException lost(String reason) {
    loss = reason;
    return new IOException(reason);
  }

  @Override
  public synchronized void close() throws IOException {
    loss = directory + " is closed";
    try (handle;
        LockFile held = lock) {
      if (held != null
          && self.isSameAs(Owner.read(ownerPath))
          && identity.equals(Identity.find(directory))) {
        Files.deleteIfExists(ownerPath);
      }
    }
  }
}
