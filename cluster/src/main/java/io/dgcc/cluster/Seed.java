package io.dgcc.cluster;

import io.dgcc.cluster.group.Formation;
import io.dgcc.cluster.replica.Replica;
import io.dgcc.recovery.disk.Disk;
import io.dgcc.recovery.file.Directory;
import io.dgcc.session.Address;
import io.dgcc.session.Client;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.Stream;

/** Makes the embedded database in a node's directory the first state of a cluster. */
final class Seed {
  /**
   * Where the database's own files go, so that nobody opens them in the belief that they are
   * current.
   */
  private static final String RETIRED = "before-cluster";

  private Seed() {}

  static Path fileIn(Path directory) {
    return directory.resolve("seed.dgcc");
  }

  /**
   * Writes the seed if there is a database, and returns whether there is a seed. It can be run
   * again.
   */
  static boolean prepare(Path directory, Address address) throws IOException {
    Path seed = fileIn(directory);
    List<Path> files;
    try (Stream<Path> all = Files.list(directory)) {
      files = all.filter(file -> Directory.isData(file.getFileName().toString())).toList();
    }
    if (files.isEmpty()) {
      return Files.exists(seed);
    } else if (Formation.hasJoined(directory)) {
      throw new IOException(
          directory + " holds both a node of a cluster and an embedded database; move one away");
    }
    if (!Files.exists(seed)) {
      Path unfinished = directory.resolve("seed.tmp");
      Client client = Client.connect(address);
      try {
        Replica.writeSeed(client.database(), unfinished);
      } finally {
        client.close();
      }
      Files.move(unfinished, seed, StandardCopyOption.ATOMIC_MOVE);
      Disk.local().syncDirectory(directory);
      // Closing may have written other files.
      return prepare(directory, address);
    }
    Path retired = Files.createDirectories(directory.resolve(RETIRED));
    for (Path file : files) {
      Files.move(file, retired.resolve(file.getFileName()));
    }
    Disk.local().syncDirectory(directory);
    return true;
  }
}
