package org.h2.tools;

import io.dgcc.h2.H2Errors;
import io.dgcc.storage.error.SqlState;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A tool's command line. */
final class Options {
  private static final List<String> COMMON = List.of("-url", "-user", "-password", "-script");

  private final Map<String, String> values = new HashMap<>();

  Options(String[] arguments, String... flags) throws SQLException {
    for (int i = 0; i < arguments.length; i++) {
      String name = arguments[i];
      if (List.of(flags).contains(name)) {
        values.put(name, "");
      } else if (!COMMON.contains(name)) {
        throw H2Errors.unsupported("The option " + name);
      } else if (i + 1 < arguments.length) {
        values.put(name, arguments[++i]);
      } else {
        throw H2Errors.of(SqlState.INVALID_VALUE, "The option " + name + " needs a value");
      }
    }
    if (!has("-url")) {
      throw H2Errors.of(SqlState.INVALID_VALUE, "The option -url is needed");
    }
  }

  boolean has(String name) {
    return values.containsKey(name);
  }

  String get(String name) {
    return values.getOrDefault(name, name.equals("-script") ? "backup.sql" : "");
  }
}
