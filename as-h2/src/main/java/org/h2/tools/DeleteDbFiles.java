package org.h2.tools;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import io.dgcc.h2.StandInDriver;
import io.dgcc.session.Address;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/**
 * Deletes the databases of file URLs, which must be closed. It leaves the real H2's files alone.
 */
public final class DeleteDbFiles {
  private DeleteDbFiles() {}

  /** Deletes the database of this name in a directory, or all of them if the name is null. */
  public static void execute(String directory, @Nullable String name, boolean quiet) {
    File[] databases =
        Address.path(directory)
            .toFile()
            .listFiles(
                (parent, each) ->
                    name == null
                        ? each.endsWith(StandInDriver.SUFFIX)
                        : each.equals(name + StandInDriver.SUFFIX));
    for (File database : databases == null ? new File[0] : databases) {
      try {
        MoreFiles.deleteRecursively(database.toPath(), RecursiveDeleteOption.ALLOW_INSECURE);
      } catch (IOException e) {
        if (!quiet) {
          throw new UncheckedIOException(e);
        }
      }
    }
  }
}
