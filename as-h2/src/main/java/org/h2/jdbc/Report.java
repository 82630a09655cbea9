package org.h2.jdbc;

import java.io.Serializable;
import java.util.regex.Pattern;
import org.h2.engine.Constants;
import org.jspecify.annotations.Nullable;

/** The parts of an exception's message. */
record Report(String message, @Nullable String sql) implements Serializable {
  /** A statement that sets a password is left out, since messages end up in logs. */
  private static final Pattern SECRET =
      Pattern.compile("(?i)\\b(PASSWORD|VERIFIER)\\s*([NE]?'|U&'|\\$\\$)");

  static final StackWalker CALLERS =
      StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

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

  /**
   * The SQLSTATE for the class that asks. HikariCP takes 0A000 for a broken connection and closes
   * it, which would end its transaction and perhaps a database in memory. So it is told H2's own
   * state.
   */
  static @Nullable String state(@Nullable String state, Class<?> asker) {
    return "0A000".equals(state) && asker.getName().endsWith("hikari.pool.ProxyConnection")
        ? "HYC00"
        : state;
  }
}
