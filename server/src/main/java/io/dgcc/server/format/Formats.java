package io.dgcc.server.format;

import io.dgcc.server.message.Fields;
import io.dgcc.storage.error.SqlState;

/** Which of some values are binary. A client says so of none, of all at once, or of each. */
public final class Formats {
  public static final Formats TEXT = new Formats(new boolean[] {false});
  public static final Formats BINARY = new Formats(new boolean[] {true});

  private final boolean[] binary;

  private Formats(boolean[] binary) {
    this.binary = binary;
  }

  public static Formats read(Fields in) {
    int count = in.count();
    if (count <= 1) {
      return count == 1 && flag(in) ? BINARY : TEXT;
    }
    boolean[] binary = new boolean[count];
    for (int i = 0; i < count; i++) {
      binary[i] = flag(in);
    }
    return new Formats(binary);
  }

  private static boolean flag(Fields in) {
    int code = in.int16();
    if (code != 0 && code != 1) {
      throw SqlState.INVALID_VALUE.error("A format is 0 for text or 1 for binary, not " + code);
    }
    return code == 1;
  }

  /** Throws unless the client has said what it should for so many parameters or columns. */
  public void check(int count, String what) {
    if (binary.length != 1 && binary.length != count) {
      throw Fields.violation("Bind has " + binary.length + " formats for " + count + " " + what);
    }
  }

  public boolean isBinary(int place) {
    return binary[binary.length == 1 ? 0 : place];
  }
}
