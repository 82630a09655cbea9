package io.dgcc.recovery.disk;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.Objects;
import java.util.function.Predicate;

/**
 * What Linux's {@code /proc} shows of the files that other processes have open. That, unlike a live
 * process number, is not true of a zombie or of a process that was given a dead one's number.
 */
final class Processes {
  static final String UNKNOWN = "-";

  private static final Path PROC = Path.of("/proc");
  private static final int MOST_TEXT_BYTES = 256;

  private Processes() {}

  /** This process's number. */
  static String self() {
    try {
      return Files.readSymbolicLink(PROC.resolve("self")).toString();
    } catch (IOException | UnsupportedOperationException e) {
      return UNKNOWN;
    }
  }

  /** Names the boot and the container within which process numbers mean what they do here. */
  static String scope() {
    String boot = text(PROC.resolve("sys/kernel/random/boot_id"));
    try {
      return boot.isEmpty() ? UNKNOWN : boot + "/" + Files.getAttribute(PROC, "unix:dev");
    } catch (IOException e) {
      return UNKNOWN;
    }
  }

  /** Whether a process's files are hidden from this one, as another user's are. */
  static boolean isHidden(String process) {
    Path home = PROC.resolve(process);
    return Files.exists(home)
        ? descriptors(process).length == 0 || !Files.exists(home.resolve("cwd"))
        : !Files.exists(PROC.resolve("1"));
  }

  static boolean hasOpen(String process, Path file) {
    for (File descriptor : descriptors(process)) {
      try {
        if (Files.isSameFile(descriptor.toPath(), file)) {
          return true;
        }
      } catch (IOException closedMeanwhile) {
        // Then it is not open.
      }
    }
    return false;
  }

  /** Whether another JVM has a file with such a name in the directory open for writing. */
  static boolean anyWrites(Path directory, Predicate<String> names) {
    String self = self();
    for (String process : Objects.requireNonNullElse(PROC.toFile().list(), new String[0])) {
      if (Character.isDigit(process.charAt(0))
          && !process.equals(self)
          && text(PROC.resolve(process).resolve("comm")).equals("java")) {
        for (File descriptor : descriptors(process)) {
          if (writes(descriptor.toPath(), directory, names)) {
            return true;
          }
        }
      }
    }
    return false;
  }

  private static boolean writes(Path descriptor, Path directory, Predicate<String> names) {
    try {
      Path name = Files.readSymbolicLink(descriptor).getFileName();
      return name != null
          && names.test(name.toString())
          && Files.isSameFile(descriptor, directory.resolve(name))
          && Files.getPosixFilePermissions(descriptor, NOFOLLOW_LINKS)
              .contains(PosixFilePermission.OWNER_WRITE);
    } catch (IOException closedOrElsewhere) {
      return false;
    }
  }

  private static File[] descriptors(String process) {
    return Objects.requireNonNullElse(
        PROC.resolve(process).resolve("fd").toFile().listFiles(), new File[0]);
  }

  /** The start of a small file; empty if it cannot be read. */
  static String text(Path file) {
    try (InputStream in = new FileInputStream(file.toFile())) {
      return new String(in.readNBytes(MOST_TEXT_BYTES), ISO_8859_1).strip();
    } catch (IOException e) {
      return "";
    }
  }
}
