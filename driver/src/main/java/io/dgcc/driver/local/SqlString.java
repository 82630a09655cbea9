package io.dgcc.driver.local;

import io.dgcc.parser.ScriptSplitter;
import io.dgcc.session.Runner;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The statements in one string that was given to JDBC. */
final class SqlString {
  private SqlString() {}

  /**
   * Splits the string. A lone statement keeps the text before it, so that errors point at the right
   * line.
   */
  static List<ScriptSplitter.Part> split(@Nullable String sql) {
    if (sql == null) {
      throw SqlState.INVALID_VALUE.error("The SQL text is null");
    }
    int semicolon = sql.indexOf(';');
    if (semicolon < 0 && !sql.isEmpty() && Character.isLetter(sql.charAt(0))) {
      return List.of(whole(sql));
    }
    List<ScriptSplitter.Part> parts = ScriptSplitter.split(sql).statements();
    if (parts.size() == 1 && (semicolon < 0 || semicolon > parts.get(0).offset())) {
      return List.of(whole(sql.substring(0, parts.get(0).offset() + parts.get(0).text().length())));
    }
    return parts;
  }

  private static ScriptSplitter.Part whole(String sql) {
    return new ScriptSplitter.Part(sql, 1, 1, 0, false);
  }

  /** The failure of one of the parts, which says which if there are several. */
  static DbException locate(DbException failure, List<ScriptSplitter.Part> parts, int index) {
    return parts.size() == 1 ? failure : Runner.within(failure, parts.get(index), "the text");
  }
}
