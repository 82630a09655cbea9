package io.dgcc.recovery.file;

import com.google.common.base.Strings;
import com.google.common.primitives.Longs;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The two kinds of numbered file. Checkpoint N holds the effect of all the segments before N. */
public enum FileKind {
  SEGMENT("log", "dgcc-log"),
  CHECKPOINT("checkpoint", "dgcc-chk");

  private final String prefix;
  private final long magic;
  private final Pattern pattern;

  FileKind(String prefix, String magic) {
    this.prefix = prefix;
    this.magic = Longs.fromByteArray(magic.getBytes(StandardCharsets.US_ASCII));
    this.pattern = Pattern.compile(prefix + "-([0-9]{12})\\.dgcc");
  }

  long magic() {
    return magic;
  }

  public String fileName(long number) {
    return prefix + "-" + Strings.padStart(Long.toString(number), 12, '0') + ".dgcc";
  }

  /** The number in a file's name, or -1 if the file is not of this kind. */
  long numberOf(String fileName) {
    Matcher matcher = pattern.matcher(fileName);
    return matcher.matches() ? Long.parseLong(matcher.group(1)) : -1;
  }
}
