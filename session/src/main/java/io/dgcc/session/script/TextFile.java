package io.dgcc.session.script;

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
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A text file whose encoding is known and whose every byte has been checked against it. A
 * byte-order mark decides the encoding; then what the user said; then the zero bytes of UTF-16;
 * then UTF-8; then Windows-1252, if the text reads plausibly as that.
 */
public final class TextFile {
  private static final int BUFFER = 1 << 16;
  private static final int HEAD_BYTES = 512;
  private static final char MARK = '\uFEFF';
  private static final List<String> COMMON_ENCODINGS =
      List.of(
          "UTF-8",
          "windows-1252",
          "windows-1250",
          "windows-1251",
          "Shift_JIS",
          "GBK",
          "EUC-KR",
          "MacRoman",
          "IBM850");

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
   * Finds the encoding, and reads the file through.
   *
   * @param option how the user names an encoding, with {@code %s} for its name
   * @param notes hears of an encoding that was guessed
   */
  public static TextFile of(
      String name,
      ByteSource stored,
      @Nullable String encoding,
      String option,
      Consumer<String> notes) {
    try {
      ByteSource bytes = Unpacked.of(name, stored);
      Charset stated = encoding == null ? null : charset(encoding);
      byte[] head = bytes.slice(0, HEAD_BYTES).read();
      Charset marked = marked(name, head);
      TextFile file = new TextFile(name, bytes, marked != null ? marked : unmarked(head, stated));
      String fault = file.check();
      if (fault == null) {
        return file;
      } else if (marked != null) {
        throw SqlState.IO_FAILED.error(
            fault + ", which the byte-order mark declares; correct that line");
      }
      CodePage survey = CodePage.survey(bytes);
      TextFile western = new TextFile(name, bytes, CodePage.WESTERN);
      if (stated == null && survey.isWestern() && western.check() == null) {
        notes.accept(
            "%s is not UTF-8 and was read as windows-1252, which gives %s; if that is wrong, name the encoding, as in %s."
                .formatted(
                    name, survey.sample(CodePage.WESTERN), option.formatted("windows-1250")));
        return western;
      }
      throw SqlState.IO_FAILED.error(fault + file.advice(survey, option));
    } catch (IOException e) {
      throw failure("read", name, e);
    }
  }

  /** Shows a word in each common code page that can decode the whole file. */
  private String advice(CodePage survey, String option) throws IOException {
    if (charset.equals(StandardCharsets.UTF_8) && survey.isPartlyUtf8()) {
      return ", though other parts of the file are; correct that line";
    }
    StringBuilder advice =
        new StringBuilder(". Name the file's encoding, as in " + option.formatted("NAME"));
    for (String page : COMMON_ENCODINGS) {
      if (Charset.isSupported(page) && new TextFile(name, bytes, charset(page)).check() == null) {
        advice.append("\n  " + option.formatted(page) + " gives " + survey.sample(charset(page)));
      }
    }
    return advice.toString();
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

  private static @Nullable Charset marked(String name, byte[] head) {
    String start = HexFormat.of().formatHex(head, 0, Math.min(4, head.length));
    if (start.equals("504b0304") || start.equals("d0cf11e0") || start.startsWith("1f8b08")) {
      throw SqlState.IO_FAILED.error(
          name + " is a workbook or a compressed file, not text; unpack it, or save it as text");
    } else if (start.equals("fffe0000") || start.equals("0000feff")) {
      return charset("UTF-32");
    } else if (start.startsWith("fffe") || start.startsWith("feff")) {
      return StandardCharsets.UTF_16;
    }
    return start.startsWith("efbbbf") ? StandardCharsets.UTF_8 : null;
  }

  private static Charset unmarked(byte[] head, @Nullable Charset stated) {
    if (stated != null && !stated.equals(StandardCharsets.UTF_16)) {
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

  /** Counts the lines. Returns what is wrong with the first byte that does not decode, if any. */
  private @Nullable String check() throws IOException {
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
          return "%s:%s: The byte %02X is not valid in %s"
              .formatted(name, lineEnds + 1, in.get(in.position()), charset);
        }
      }
    }
    return null;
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

  /** The number of characters. */
  long length() {
    return characters;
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
