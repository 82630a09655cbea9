package io.dgcc.cli.session;

import com.google.common.io.ByteSource;
import com.google.common.io.MoreFiles;
import io.dgcc.cli.output.Streams;
import io.dgcc.session.Address;
import io.dgcc.session.script.TextFile;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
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

  private Input(TextFile text, @Nullable Path copy) {
    this.text = text;
    this.copy = copy;
  }

  /** Opens a file of a command that has {@code --encoding}. */
  public static Input of(String name, @Nullable String encoding, Streams streams) {
    return of(name, encoding, "--encoding %s", streams.in(), streams::tell);
  }

  /** Opens a file, with the arguments of {@link TextFile#of}. */
  public static Input of(
      String name,
      @Nullable String encoding,
      String option,
      InputStream standardInput,
      Consumer<String> notes) {
    boolean standard = name.equals(STANDARD);
    try {
      Path copy = null;
      if (standard) {
        copy = copyOf(standardInput);
      } else if (!Files.isRegularFile(Address.path(name))) {
        try (InputStream pipe = Files.newInputStream(Address.path(name))) {
          copy = copyOf(pipe);
        }
      }
      ByteSource bytes = MoreFiles.asByteSource(copy == null ? Address.path(name) : copy);
      return new Input(
          TextFile.of(standard ? "stdin" : name, bytes, encoding, option, notes), copy);
    } catch (IOException e) {
      throw TextFile.failure("read", name, e);
    }
  }

  private static Path copyOf(InputStream source) throws IOException {
    Path copy = Files.createTempFile("dgcc-", ".txt");
    copy.toFile().deleteOnExit();
    try (OutputStream out = Files.newOutputStream(copy)) {
      source.transferTo(out);
    }
    return copy;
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
