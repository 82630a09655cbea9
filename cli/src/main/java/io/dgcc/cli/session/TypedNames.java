package io.dgcc.cli.session;

import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.type.Literals;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the name of a table or procedure from a command line, where quotes are a nuisance. */
public final class TypedNames {
  private static final String PART = "(\"(?:[^\"]++|\"\")++\"|[^\".]++)";
  private static final Pattern NAME = Pattern.compile("(?:" + PART + "\\.)?" + PART);

  private TypedNames() {}

  /** The name as SQL would read it, unless only the name just as it was typed is a known one. */
  public static QualifiedName read(String typed, String schema, Set<QualifiedName> known) {
    Matcher parts = NAME.matcher(typed.strip());
    if (!parts.matches()) {
      throw SqlState.INVALID_NAME.error(Literals.excerpt(typed) + " is not a name");
    }
    QualifiedName name =
        new QualifiedName(
            parts.group(1) == null ? schema : fold(parts.group(1)), fold(parts.group(2)));
    QualifiedName exact = new QualifiedName(name.schema(), parts.group(2));
    return !known.contains(name) && known.contains(exact) ? exact : name;
  }

  private static String fold(String part) {
    return part.startsWith("\"")
        ? part.substring(1, part.length() - 1).replace("\"\"", "\"")
        : part.toUpperCase(Locale.ROOT);
  }
}
