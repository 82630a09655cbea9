package io.dgcc.cli;

import io.dgcc.cluster.group.ClusterKey;
import io.dgcc.cluster.group.Peers;
import io.dgcc.storage.error.SqlState;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that name a cluster. */
final class ClusterOptions {
  @Option(
      names = "--cluster",
      paramLabel = "NAME=HOST:PORT,...",
      description =
          "The nodes, and where they reach one another. These are not their ports for clients.")
  private @Nullable String nodes;

  @Option(
      names = "--cluster-key",
      paramLabel = "FILE",
      description = "The cluster's key, from dgcc keygen.")
  private @Nullable Path key;

  boolean isGiven() {
    return nodes != null || key != null;
  }

  Peers peers() {
    if (nodes == null) {
      throw SqlState.INVALID_VALUE.error(
          "--cluster is missing; it names the nodes, as a=HOST:PORT,b=HOST:PORT,c=HOST:PORT");
    }
    return peers(nodes);
  }

  static Peers peers(String text) {
    try {
      return Peers.parse(text);
    } catch (IllegalArgumentException e) {
      throw SqlState.INVALID_VALUE.error(String.valueOf(e.getMessage()));
    }
  }

  ClusterKey key() {
    if (key == null) {
      throw SqlState.INVALID_VALUE.error("--cluster-key is missing; dgcc keygen makes the key");
    } else if (!Files.isReadable(key) || Files.isDirectory(key)) {
      throw SqlState.IO_FAILED.error("Cannot read the cluster's key from " + key);
    }
    try {
      return ClusterKey.read(key);
    } catch (IOException e) {
      throw SqlState.IO_FAILED.error(describe(e), e);
    }
  }

  /** A failure's message, with its kind if the message would be only a file's name. */
  static String describe(Throwable failure) {
    return failure instanceof FileSystemException
            || failure instanceof Error
            || failure.getMessage() == null
        ? failure.toString()
        : failure.getMessage();
  }
}
