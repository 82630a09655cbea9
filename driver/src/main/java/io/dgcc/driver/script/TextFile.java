package io.dgcc.driver.script;

import com.google.common.io.ByteSource;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.Literals;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * A text file whose encoding is known and whose every byte has been checked against it. A
 * byte-order mark decides the encoding; then what the user said; then the zero bytes of UTF-16;
 * then UTF-8. A code page leaves no mark, so it is never guessed.
 */
public final class TextFile {
  private static final int BUFFER = 1 << 16;
  private static final int HEAD_BYTES = 512;
  private static final char MARK = '\uFEFF';

  private final String name;
  private final ByteSource bytes;
  private final Charset charset;
  private long lineEnds;
  private long returns;
  private long characters;
  private char last;

  private TextFile(String name, ByteSource bytes, Charset charset) {
    this.name = name;
    this.bytes = bytes;
    this.charset = charset;
  }

  /**
   * Reads the file through once.
   *
   * @param option how the user names an encoding, with {@code %s} for its name
   */
  public static TextFile of(
      String name, ByteSource bytes, @Nullable String encoding, String option) {
    try {
      byte[] head = bytes.slice(0, HEAD_BYTES).read();
      TextFile file =
          new TextFile(
              name, bytes, detect(name, head, encoding == null ? null : charset(encoding)));
      file.check(option);
      return file;
    } catch (IOException e) {
      throw failure("read", name, e);
    }
  }

  /** The encoding of this name. */
  public static Charset charset(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw SqlState.INVALID_VALUE.error(
          "Unknown encoding "
              + Literals.excerpt(name)
              + "; some that are known are UTF-8, UTF-16 and windows-1252");
    }
  }

  /** The failure to read or write a file, in plain words. */
  public static DbException failure(String verb, String name, IOException cause) {
    String reason;
    if (cause instanceof NoSuchFileException) {
      reason = "there is no such file or directory";
    } else if (cause instanceof AccessDeniedException) {
      reason = "permission denied";
    } else if (cause instanceof CharacterCodingException) {
      reason = "the encoding cannot hold one of the characters";
    } else {
      reason =
          cause instanceof FileSystemException system && system.getReason() != null
              ? system.getReason()
              : cause.getMessage();
    }
    return SqlState.IO_FAILED.error("Cannot " + verb + " " + name + ": " + reason, cause);
  }

  private static Charset detect(String name, byte[] head, @Nullable Charset stated) {
    String start = HexFormat.of().formatHex(head, 0, Math.min(4, head.length));
    if (start.equals("504b0304") || start.equals("d0cf11e0") || start.startsWith("1f8b08")) {
      throw SqlState.IO_FAILED.error(
          name + " is a workbook or a compressed file, not text; unpack it, or save it as text");
    } else if (start.equals("fffe0000") || start.equals("0000feff")) {
      return charset("UTF-32");
    } else if (start.startsWith("fffe") || start.startsWith("feff")) {
      return StandardCharsets.UTF_16;
    } else if (start.startsWith("efbbbf")) {
      return StandardCharsets.UTF_8;
    } else if (stated != null && !stated.equals(StandardCharsets.UTF_16)) {
      return stated;
    }
    int[] zeros = new int[2];
    for (int i = 0; i < head.length; i++) {
      zeros[i % 2] += head[i] == 0 ? 1 : 0;
    }
    if (stated != null
        || (Math.max(zeros[0], zeros[1]) > head.length / 8
            && Math.min(zeros[0], zeros[1]) <= head.length / 32)) {
      return zeros[1] > zeros[0] ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE;
    }
    return StandardCharsets.UTF_8;
  }

  private void check(String option) throws IOException {
    CharsetDecoder decoder = charset.newDecoder();
    ByteBuffer in = ByteBuffer.allocate(BUFFER);
    CharBuffer out = CharBuffer.allocate(2 * BUFFER);
    try (InputStream stream = bytes.openStream()) {
      for (boolean end = false; !end; in.compact(), out.clear()) {
        int count = stream.read(in.array(), in.position(), in.remaining());
        end = count < 0;
        CoderResult result =
            decoder.decode(in.position(in.position() + Math.max(count, 0)).flip(), out, end);
        count(out.array(), out.position());
        if (result.isError()) {
          throw SqlState.IO_FAILED.error(
              "%s:%s: The byte %02X is not valid in %s. Name the file's encoding, as in %s"
                  .formatted(
                      name,
                      lineEnds + 1,
                      in.get(in.position()),
                      charset,
                      option.formatted("windows-1252")));
        }
      }
    }
  }

  private void count(char[] text, int length) {
    char before = last;
    for (int i = 0; i < length; before = text[i++]) {
      if (text[i] == '\r') {
        returns++;
        lineEnds++;
      } else if (text[i] == '\n' && before != '\r') {
        lineEnds++;
      }
    }
    last = before;
    characters += length;
  }

  public String name() {
    return name;
  }

  public long lineCount() {
    return lineEnds + (characters == 0 || last == '\n' || last == '\r' ? 0 : 1);
  }

  /**
   * Whether no line ends in a bare line feed, so that the returns are the editor's and not data.
   */
  boolean endsLinesWithReturns() {
    return returns > 0 && returns == lineEnds;
  }

  /** The text from its start, without a byte-order mark. */
  public Reader open() throws IOException {
    PushbackReader reader =
        new PushbackReader(new InputStreamReader(bytes.openStream(), charset.newDecoder()));
    int first = reader.read();
    while (first == MARK) {
      first = reader.read();
    }
    if (first >= 0) {
      reader.unread(first);
    }
    return reader;
  }
}
