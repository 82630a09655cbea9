package io.dgcc.recovery.disk;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The note that says who has a directory. A crash leaves it behind, so it only says where to look.
 *
 * @param inode the directory's, which tells it from a copy
 * @param token differs for each opening
 */
record Owner(String process, String scope, String inode, String token) {
  private static final Pattern LINE = Pattern.compile("dgcc (\\d+|-) (\\S+) (\\S+) (\\w{16})");

  enum State {
    PRESENT,
    GONE,
    /** In another container, on another machine, another user's, or there is no way to look. */
    OUT_OF_SIGHT
  }

  static Owner thisProcess(Path directory) throws IOException {
    String token = Long.toHexString(ThreadLocalRandom.current().nextLong() | Long.MIN_VALUE);
    return new Owner(Processes.self(), Processes.scope(), inodeOf(directory), token);
  }

  private static String inodeOf(Path directory) throws IOException {
    return LocalDisk.WINDOWS
        ? Processes.UNKNOWN
        : Files.getAttribute(directory, "unix:ino").toString();
  }

  /** Null if there is no whole note. */
  static @Nullable Owner read(Path file) {
    Matcher line = LINE.matcher(Processes.text(file));
    return line.matches()
        ? new Owner(line.group(1), line.group(2), line.group(3), line.group(4))
        : null;
  }

  /** Needs no sync: after a loss of power there is no owner. */
  void write(Path file) throws IOException {
    Files.deleteIfExists(file);
    try (OutputStream out = new FileOutputStream(file.toFile())) {
      out.write(String.join(" ", "dgcc", process, scope, inode, token).getBytes(ISO_8859_1));
      out.write('\n');
    }
  }

  boolean isSameAs(@Nullable Owner other) {
    return other != null && token.equals(other.token);
  }

  /** As it looks to a newcomer, which has found that nobody in its own JVM has the directory. */
  State seenBy(Owner newcomer, Path directory) {
    // Windows drops no lock unasked.
    if (LocalDisk.WINDOWS || !inode.equals(newcomer.inode)) {
      return State.GONE;
    }
    if (scope.equals(Processes.UNKNOWN) || !scope.equals(newcomer.scope)) {
      return State.OUT_OF_SIGHT;
    }
    if (process.equals(newcomer.process)) {
      return State.GONE;
    }
    if (Processes.hasOpen(process, directory)) {
      return State.PRESENT;
    }
    return Processes.isHidden(process) ? State.OUT_OF_SIGHT : State.GONE;
  }
}
