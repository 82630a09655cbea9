package io.dgcc.recovery;

import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.Objects;

/** Words a failed file operation for a user. */
final class IoFailure {
  private IoFailure() {}

  /** The failure to do {@code what}, a verb phrase. */
  static DbException of(String what, IOException cause) {
    return new DbException(
        SqlState.IO_FAILED.code(), "Cannot " + what + ": " + reason(cause), cause);
  }

  /** These exceptions have only a file's name for a message. */
  private static String reason(IOException e) {
    if (e instanceof AccessDeniedException) {
      return "permission is denied for " + e.getMessage();
    } else if (e instanceof FileAlreadyExistsException || e instanceof NotDirectoryException) {
      return e.getMessage() + " is not a directory";
    } else if (e instanceof NoSuchFileException) {
      return e.getMessage() + " does not exist";
    }
    return Objects.requireNonNullElse(e.getMessage(), e.toString());
  }
}
