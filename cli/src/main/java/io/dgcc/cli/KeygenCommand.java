package io.dgcc.cli;

import io.dgcc.cluster.group.ClusterKey;
import io.dgcc.storage.error.SqlState;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "keygen",
    description =
        "Makes the key with which a cluster's nodes admit one another and encrypt their traffic.")
@SuppressWarnings("NullAway.Init") // picocli sets the field.
final class KeygenCommand implements Runnable {
  @Parameters(paramLabel = "FILE", description = "A new file, which only its owner can read.")
  private Path file;

  @Override
  public void run() {
    try {
      ClusterKey.generate(file);
    } catch (FileAlreadyExistsException e) {
      throw SqlState.IO_FAILED.error(file + " exists already, and may be a cluster's only key", e);
    } catch (IOException e) {
      throw SqlState.IO_FAILED.error("Cannot write the key: " + ClusterOptions.describe(e), e);
    }
  }
}
