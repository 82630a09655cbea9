package io.dgcc.recovery.file;

import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A place in a file, for saying what is wrong there. */
public record Place(Path file, long offset) {
  public DbException damaged(String reason) {
    return damaged(reason, null);
  }

  public DbException damaged(String reason, @Nullable Throwable cause) {
    return unrecoverable(reason, "restore the directory from a backup", cause);
  }

  public DbException unrecoverable(String reason, String advice, @Nullable Throwable cause) {
    return new DbException(
        SqlState.FILE_DAMAGED.code(),
        "Cannot recover from " + this + ": " + reason + ". No file was changed; " + advice,
        cause);
  }

  public DbException tooNew(String what, long version, int known) {
    return SqlState.UNKNOWN_FILE_VERSION.error(
        "Found "
            + what
            + " version "
            + version
            + " in "
            + this
            + ", but this release reads up to version "
            + known
            + "; open the database with a newer dgcc");
  }

  @Override
  public String toString() {
    return file + " at offset " + offset;
  }
}
