package io.dgcc.recovery.disk;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Which file a name leads to. A system that cannot tell gives all files the same one. */
record Identity(@Nullable Object key) {
  static Identity of(Path path) throws IOException {
    return new Identity(Files.readAttributes(path, BasicFileAttributes.class).fileKey());
  }

  /** Null if there is no such file. */
  static @Nullable Identity find(Path path) throws IOException {
    try {
      return of(path);
    } catch (NoSuchFileException e) {
      return null;
    }
  }

  // A record's own methods are slow to link, and these run while a database opens.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Identity that && Objects.equals(key, that.key);
  }

  @Override
  public int hashCode() {
    return Objects.hashCode(key);
  }
}
