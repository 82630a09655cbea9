package io.dgcc.testsuite.durability;

import static io.dgcc.testsuite.durability.Databases.*;
import static io.dgcc.testsuite.durability.Tenant.DONE;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.base.Splitter;
import com.google.common.io.MoreFiles;
import io.dgcc.recovery.Verification;
import io.dgcc.recovery.disk.Disk;
import io.dgcc.storage.error.DbException;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** One process at a time has a database, and it stops when its files are taken away. */
@EnabledOnOs(OS.LINUX)
@Timeout(120)
class OwnershipTest {
  private static final String LOG = "log-000000000002.dgcc";
  private static final String CHECKPOINT = "checkpoint-000000000002.dgcc";

  private static Tenant other;

  @TempDir Path root;
  private Path home;

  private interface Deed {
    void to(Path home) throws IOException;
  }

  /** What costs the owner its lock, and none of its data. */
  enum Mishap {
    READ(Tenant::readEveryFile),
    LOCK_DELETED(home -> Files.delete(home.resolve(Disk.LOCK))),
    LOCK_REPLACED(home -> replaceWithCopy(home.resolve(Disk.LOCK))),
    NOTE_SPOILT(
        home -> {
          Files.writeString(home.resolve(Disk.OWNER), "?");
          Tenant.readEveryFile(home);
        }),
    BOTH_DELETED(
        home -> {
          Files.delete(home.resolve(Disk.OWNER));
          Files.delete(home.resolve(Disk.LOCK));
        });

    @SuppressWarnings("ImmutableEnumChecker") // A function.
    final Deed deed;

    Mishap(Deed deed) {
      this.deed = deed;
    }
  }

  /** What would lose the owner's next commit. Beside its directory lies an earlier copy. */
  enum Theft {
    LOG_DELETED(home -> Files.delete(home.resolve(LOG))),
    LOG_REPLACED(home -> replaceWithCopy(home.resolve(LOG))),
    LOG_EMPTIED(home -> Files.write(home.resolve(LOG), new byte[0])),
    LOG_OVERWRITTEN(
        home ->
            Files.write(
                home.resolve(LOG),
                Files.readAllBytes(home.resolveSibling("earlier").resolve(LOG)))),
    CHECKPOINT_DELETED(home -> Files.delete(home.resolve(CHECKPOINT))),
    MOVED(home -> Files.move(home, home.resolveSibling("moved"))),
    REPLACED(
        home -> {
          Files.move(home, home.resolveSibling("moved"));
          Files.move(home.resolveSibling("earlier"), home);
        }),
    OPENED_BY_ANOTHER(
        home -> {
          Files.delete(home.resolve(Disk.OWNER));
          Files.writeString(home.resolve(Disk.OWNER), "dgcc 1 elsewhere 2 0123456789abcdef");
        });

    @SuppressWarnings("ImmutableEnumChecker") // A function.
    final Deed deed;

    Theft(Deed deed) {
      this.deed = deed;
    }
  }

  @BeforeAll
  static void start() throws IOException {
    other = new Tenant();
  }

  @AfterAll
  static void stop() {
    other.close();
  }

  @BeforeEach
  void create() throws SQLException {
    home = root.resolve("home");
    try (Connection connection = open(home)) {
      run(connection, "CREATE TABLE t (n INT PRIMARY KEY)", "CHECKPOINT");
    }
  }

  @ParameterizedTest
  @EnumSource
  void aSecondProcessIsRefusedAndTheFirstGoesOn(Mishap mishap) throws Exception {
    try (Connection connection = open(home)) {
      run(connection, "INSERT INTO t VALUES 1");
      mishap.deed.to(home);
      assertEquals("90020", other.ask("open", home));
      run(connection, "INSERT INTO t VALUES 2", "CHECKPOINT", "INSERT INTO t VALUES 3");
      assertTrue(Files.exists(home.resolve(Disk.LOCK)) && Files.exists(home.resolve(Disk.OWNER)));
    }
    assertFalse(Files.exists(home.resolve(Disk.OWNER)));
    assertRows(home, "1", "2", "3");
  }

  @Test
  void aCheckAndABackupAreRefusedToo() throws Exception {
    assertEquals(DONE, other.ask("open", home));
    try (Connection connection = open(root.resolve("second"))) {
      assertEquals(DONE, other.ask("read", home));
      Files.delete(home.resolve(Disk.LOCK));
      assertEquals(
          "90020",
          assertThrows(DbException.class, () -> Verification.of(Disk.local(), home)).sqlState());
      assertRefused("90020", () -> run(connection, "BACKUP TO '" + home + "'"));
      assertEquals(DONE, other.ask("run", "INSERT INTO t VALUES 1"));
    } finally {
      assertEquals(DONE, other.ask("close", home));
    }
    assertRows(home, "1");
  }

  @Test
  void anotherClassLoaderIsRefusedByAnyPath() throws Exception {
    List<URL> classPath = new ArrayList<>();
    for (String entry :
        Splitter.on(File.pathSeparator).split(System.getProperty("java.class.path"))) {
      classPath.add(Path.of(entry).toUri().toURL());
    }
    try (Connection connection = open(home);
        URLClassLoader loader =
            new URLClassLoader(
                classPath.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      Driver driver =
          loader
              .loadClass("io.dgcc.driver.Driver")
              .asSubclass(Driver.class)
              .getConstructor()
              .newInstance();
      Path link = Files.createSymbolicLink(root.resolve("link"), home);
      for (Mishap mishap : Mishap.values()) {
        mishap.deed.to(home);
        assertRefused("90020", () -> driver.connect("jdbc:dgcc:file:" + link, new Properties()));
        run(connection, "INSERT INTO t SELECT COUNT(*) FROM t");
      }
      assertEquals("90020", other.ask("open", link));
    }
  }

  /** The first release takes this lock, and leaves no note. */
  @Test
  void aPlainLockOnTheWholeFileIsHonouredBothWays() throws Exception {
    try (FileChannel file = FileChannel.open(home.resolve(Disk.LOCK), StandardOpenOption.WRITE)) {
      assertEquals(DONE, other.ask("open", home));
      assertEquals(DONE, other.ask("read", home));
      assertEquals(DONE, other.ask("run", "INSERT INTO t VALUES 1"));
      assertNull(file.tryLock(), "the dropped lock was taken again");
      assertEquals(DONE, other.ask("close", home));

      file.lock();
      assertRefused("90020", () -> open(home));
      assertEquals("90020", other.ask("open", home));
    }
    assertRows(home, "1");
  }

  @Test
  void anOwnerWhoseLockWasTakenStops() throws Exception {
    assertEquals(DONE, other.ask("open", home));
    try (FileChannel file = FileChannel.open(home.resolve(Disk.LOCK), StandardOpenOption.WRITE)) {
      do {
        assertEquals(DONE, other.ask("read", home));
      } while (file.tryLock() == null);
      assertTrue(Set.of("40003", "90028").contains(other.ask("run", "INSERT INTO t VALUES 1")));
    } finally {
      other.ask("close", home);
    }
    assertRows(home);
  }

  @ParameterizedTest
  @EnumSource
  void anOwnerWhoseFilesWereTakenStopsAndChangesNothing(Theft theft) throws Exception {
    Map<Path, ByteBuffer> left;
    try (Connection connection = open(home)) {
      run(connection, "INSERT INTO t VALUES 1");
      copy(home, root.resolve("earlier"));
      run(connection, "INSERT INTO t VALUES 2");
      // This waits until the logger has sealed the last record.
      run(connection, "BACKUP TO '" + root.resolve("backup") + "'");
      theft.deed.to(home);
      left = data(home);
      SQLException refusal =
          assertThrows(SQLException.class, () -> run(connection, "INSERT INTO t VALUES 3"));
      assertTrue(Set.of("40003", "90028").contains(refusal.getSQLState()), refusal.toString());
      assertTrue(refusal.getMessage().contains(home.toString()), refusal.getMessage());
      assertRefused("90028", () -> rows(connection, "SELECT * FROM t"));
      assertRefused("90028", () -> run(connection, "CHECKPOINT"));
    }
    assertEquals(left, data(home));
  }

  @Test
  void anIdleOwnerFindsOutToo() throws Exception {
    try (Connection connection = open(home)) {
      Files.delete(home.resolve(LOG));
      assertRefused(
          "90028",
          () -> {
            while (rows(connection, "SELECT * FROM t").isEmpty()) {
              Thread.sleep(20);
            }
          },
          LOG);
    }
  }

  @Test
  void aCopyOpensBesideItsOriginalAndInItsPlace() throws Exception {
    Path copy = root.resolve("copy");
    Path saved = root.resolve("saved");
    assertEquals(DONE, other.ask("open", home));
    assertEquals(DONE, other.ask("run", "INSERT INTO t VALUES 1"));
    copy(home, copy);
    copy(home, saved);
    assertRows(copy, "1");
    assertEquals(DONE, other.ask("close", home));
    // The note now names a live process and this very directory.
    copy(saved, home);
    assertRows(home, "1");
  }

  @Test
  void aKilledOwnerIsSucceededWhoeverHasItsNumber() throws Exception {
    try (Tenant killed = new Tenant()) {
      assertEquals(DONE, killed.ask("open", home));
      assertEquals(DONE, killed.ask("run", "INSERT INTO t VALUES 1"));
    }
    String note = Files.readString(home.resolve(Disk.OWNER));
    ProcessHandle self = ProcessHandle.current();
    for (String left :
        List.of(
            note,
            note.replaceFirst("\\d+", Long.toString(self.pid())),
            note.replaceFirst("\\d+", "1"),
            note.replaceFirst("\\S+/\\S+", "another-boot"),
            note.substring(0, 20))) {
      Files.writeString(home.resolve(Disk.OWNER), left);
      assertRows(home, "1");
    }
  }

  private static void assertRows(Path directory, String... expected) throws SQLException {
    try (Connection connection = open(directory)) {
      assertEquals(List.of(expected), rows(connection, "SELECT n FROM t ORDER BY n"));
    }
  }

  private static void replaceWithCopy(Path file) throws IOException {
    Files.move(Files.copy(file, file.resolveSibling("copy")), file, REPLACE_EXISTING);
  }

  private static void copy(Path from, Path to) throws IOException {
    Files.createDirectories(to);
    for (Path file : MoreFiles.listFiles(from)) {
      Files.copy(file, to.resolve(file.getFileName()), REPLACE_EXISTING);
    }
  }

  private static Map<Path, ByteBuffer> data(Path directory) throws IOException {
    Map<Path, ByteBuffer> contents = new TreeMap<>();
    if (Files.exists(directory)) {
      for (Path file : MoreFiles.listFiles(directory)) {
        if (!file.endsWith(Disk.OWNER)) {
          contents.put(file, ByteBuffer.wrap(Files.readAllBytes(file)));
        }
      }
    }
    return contents;
  }
}
