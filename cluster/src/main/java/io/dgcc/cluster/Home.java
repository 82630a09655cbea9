package io.dgcc.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dgcc.cluster.group.Formation;
import io.dgcc.cluster.group.Peers;
import io.dgcc.cluster.replica.Replica;
import io.dgcc.recovery.disk.Claim;
import io.dgcc.recovery.disk.Disk;
import io.dgcc.recovery.file.Directory;
import io.dgcc.session.Address;
import io.dgcc.session.Client;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;

/**
 * A node's directory. It bears the node's name, and an embedded database that is found in it
 * becomes the <em>seed</em>, the first state of a cluster. A start that is cut short at any step
 * can be made again.
 */
final class Home implements Closeable {
  /**
   * Where the database's own files go, so that nobody opens them in the belief that they are
   * current.
   */
  private static final String RETIRED = "before-cluster";

  final Path path;
  final Path seed;
  private final Path label;
  private final Claim claim;

  Home(Address address, String name, Peers peers) throws IOException {
    path = Address.path(address.name()).toAbsolutePath();
    seed = path.resolve("seed.dgcc");
    label = path.resolve(Directory.NODE);
    Disk.local().createDirectories(path);
    if (!databaseFiles().isEmpty()) {
      if (Formation.hasJoined(path)) {
        throw new IOException(
            path + " holds both a node of a cluster and an embedded database; move one away");
      }
      peers.checkFounding();
      // Until there is a label, the database may have been opened and changed again.
      if (!Files.exists(label) || !Files.exists(seed)) {
        writeSeed(address);
      }
    } else if (!Files.exists(label)) {
      // This refuses a directory that holds somebody's other files.
      Directory.open(Disk.local(), path).close();
    }
    Claim taken = Disk.local().claim(path, true);
    if (taken == null) {
      throw new IOException(path + " is already in use by another process");
    }
    claim = taken;
    try {
      label(name);
      retire();
    } catch (IOException | RuntimeException e) {
      claim.close();
      throw e;
    }
  }

  private List<Path> databaseFiles() throws IOException {
    try (Stream<Path> all = Files.list(path)) {
      return all.filter(file -> Directory.isData(file.getFileName().toString())).toList();
    }
  }

  private void writeSeed(Address address) throws IOException {
    Files.deleteIfExists(label);
    Files.deleteIfExists(seed);
    Client client = Client.connect(address);
    try {
      Replica.writeSeed(client.database(), seed);
    } finally {
      client.close();
    }
    Disk.local().syncDirectory(path);
  }

  /** Under another name, a node would vote with a log that is not its own. */
  private void label(String name) throws IOException {
    if (!Formation.hasJoined(path)) {
      Files.write(
          label,
          (name + "\n").getBytes(UTF_8),
          StandardOpenOption.CREATE,
          StandardOpenOption.TRUNCATE_EXISTING,
          StandardOpenOption.SYNC);
      Disk.local().syncDirectory(path);
    }
    String owner = Files.readString(label).strip();
    if (!owner.equals(name)) {
      throw new IOException(
          path
              + " belongs to node "
              + owner
              + ", not "
              + name
              + "; a new node starts on an empty directory");
    }
  }

  private void retire() throws IOException {
    for (Path file : databaseFiles()) {
      Files.move(
          file,
          Files.createDirectories(path.resolve(RETIRED)).resolve(file.getFileName()),
          StandardCopyOption.REPLACE_EXISTING);
    }
    Disk.local().syncDirectory(path);
  }

  @Override
  public void close() throws IOException {
    claim.close();
  }
}
