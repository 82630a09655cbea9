package io.dgcc.cli.session;

import com.google.common.io.MoreFiles;
import io.dgcc.driver.database.Address;
import io.dgcc.driver.script.TextFile;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A text file that the user named. A pipe is first copied to a file, since it is read more than
 * once.
 */
public final class Input implements Closeable {
  /** The name that stands for standard input or output. */
  public static final String STANDARD = "-";

  private final TextFile text;
  private final @Nullable Path copy;

  private Input(String name, Path path, @Nullable String encoding, @Nullable Path copy) {
    this.text = TextFile.of(name, MoreFiles.asByteSource(path), encoding, "--encoding %s");
    this.copy = copy;
  }

  public static Input of(String name, @Nullable String encoding, InputStream standardInput) {
    try {
      if (name.equals(STANDARD)) {
        return copyOf("stdin", standardInput, encoding);
      }
      Path path = Address.path(name);
      if (Files.isRegularFile(path)) {
        return new Input(name, path, encoding, null);
      }
      try (InputStream pipe = Files.newInputStream(path)) {
        return copyOf(name, pipe, encoding);
      }
    } catch (IOException e) {
      throw TextFile.failure("read", name, e);
    }
  }

  private static Input copyOf(String name, InputStream source, @Nullable String encoding)
      throws IOException {
    Path copy = Files.createTempFile("dgcc-", ".txt");
    copy.toFile().deleteOnExit();
    try (OutputStream out = Files.newOutputStream(copy)) {
      source.transferTo(out);
    }
    return new Input(name, copy, encoding, copy);
  }

  public TextFile text() {
    return text;
  }

  @Override
  public void close() throws IOException {
    if (copy != null) {
      Files.deleteIfExists(copy);
    }
  }
}
