package io.dgcc.cli.shell;

import com.google.common.base.Utf8;
import com.google.common.io.CharStreams;
import com.google.common.io.Closer;
import com.google.common.primitives.Bytes;
import io.dgcc.cli.output.Streams;
import io.dgcc.cli.session.Input;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.SequenceInputStream;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * The lines of a pipe, each as soon as it arrives while they are UTF-8. From the first that is not,
 * the rest is read as a file, since its encoding can only be judged as a whole.
 */
final class PipedLines implements Closeable {
  private final Streams streams;
  private final InputStream in;
  private final Closer opened = Closer.create();
  private BufferedReader decoded = new BufferedReader(Reader.nullReader());
  private int lineFeeds;
  private boolean drained;

  PipedLines(Streams streams) {
    this.streams = streams;
    this.in = new BufferedInputStream(streams.in());
  }

  /** The next line, or null after the last. */
  @Nullable String next() throws IOException {
    String line = decoded.readLine();
    if (line != null || drained) {
      return line;
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    int next = 0;
    while (next != '\n' && (next = in.read()) >= 0) {
      bytes.write(next);
    }
    drained = next < 0;
    if (Utf8.isWellFormed(bytes.toByteArray())) {
      lineFeeds++;
      decoded = new BufferedReader(new StringReader(bytes.toString(StandardCharsets.UTF_8)));
    } else {
      readRest(bytes.toByteArray());
    }
    return decoded.readLine();
  }

  private void readRest(byte[] line) throws IOException {
    // Empty lines stand for those that have run, so that a message has the right line number.
    byte[] start = Bytes.concat("\n".repeat(lineFeeds).getBytes(StandardCharsets.UTF_8), line);
    InputStream rest = new SequenceInputStream(new ByteArrayInputStream(start), in);
    Input input =
        opened.register(
            Input.of(Input.STANDARD, null, "dgcc run --encoding %s", rest, streams::tell));
    decoded = opened.register(new BufferedReader(input.text().open()));
    CharStreams.skipFully(decoded, lineFeeds);
    drained = true;
  }

  @Override
  public void close() throws IOException {
    opened.close();
  }
}
