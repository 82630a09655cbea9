package org.h2.jdbc;

import java.io.Serializable;
import java.util.regex.Pattern;
import org.h2.engine.Constants;
import org.jspecify.annotations.Nullable;

/** The parts of an exception's message. */
record Report(String message, @Nullable String sql) implements Serializable {
  /** A statement that sets a password is left out, since messages end up in logs. */
  private static final Pattern SECRET = Pattern.compile("(?i)\\bPASSWORD\\s*'");

  String text(int code) {
    boolean shown = sql != null && !SECRET.matcher(sql).find();
    return message
        + (shown ? "; SQL statement:\n" + sql : "")
        + " ["
        + code
        + "-"
        + Constants.BUILD_ID
        + "]";
  }
}
