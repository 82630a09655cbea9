package io.dgcc.planner.postgres;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Lists;
import io.dgcc.parser.NameCase;
import io.dgcc.storage.schema.QualifiedName;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Names as PostgreSQL's clients see them: in lower case, where dgcc stores them in upper case. */
public final class PgNames {
  /** A constraint of this name, which none can have, gets the one that PostgreSQL would give it. */
  public static final QualifiedName UNNAMED = new QualifiedName(PgCatalog.SCHEMA, "UNNAMED");

  private static final int LONGEST = 63;
  private static final Pattern PLAIN = Pattern.compile("[a-z_][a-z0-9_]*");

  /** The words that cannot be names without quotes, in PostgreSQL or in dgcc. */
  static final ImmutableSet<String> RESERVED =
      ImmutableSet.copyOf(
          Splitter.on(CharMatcher.whitespace())
              .split(
                  """
                  all analyse analyze and any array as asc asymmetric authorization between binary both case
                  cast check collate collation column concurrently constraint create cross current_catalog
                  current_date current_role current_schema current_time current_timestamp current_user default
                  deferrable desc distinct do else end except exists false fetch for foreign freeze from full
                  grant group having ilike in initially inner intersect into is isnull join lateral leading
                  left like limit localtime localtimestamp natural not notnull null offset on only or order
                  outer overlaps placing primary references returning right row select session_user set
                  similar some symmetric table tablesample then to trailing true union unique unknown user
                  using values variadic verbose when where window with"""));

  private PgNames() {}

  /** A stored name as a client sees it, and the other way round. */
  public static String swap(String name) {
    return NameCase.swap(name);
  }

  /** A stored name as the catalogue tables show it. Clients know temporary schemas by a prefix. */
  static String shown(String stored) {
    return QualifiedName.isTemporary(stored)
        ? "pg_temp_" + stored.substring(QualifiedName.TEMPORARY.length())
        : swap(stored);
  }

  /** The stored name that a word without quotes stands for. */
  public static String ofWord(String word) {
    return swap(word.toLowerCase(Locale.ROOT));
  }

  /** The stored name, such as {@code t_a_key}, of a constraint of some kind on these columns. */
  public static String ofConstraint(String table, List<String> columns, String kind) {
    String first = swap(table);
    String second =
        columns.stream().map(column -> "_" + swap(column)).collect(Collectors.joining());
    // The longer part gives way.
    int room = LONGEST - kind.length() - 1;
    int kept = Math.min(first.length(), Math.max(room - second.length(), room / 2));
    return swap(
        first.substring(0, kept)
            + second.substring(0, Math.min(second.length(), room - kept))
            + "_"
            + kind);
  }

  /** The stored names in a string such as {@code public."Orders"}. */
  public static List<String> parts(String text) {
    List<String> parts = new ArrayList<>();
    boolean quoted = false;
    int start = 0;
    for (int i = 0; i <= text.length(); i++) {
      if (i == text.length() || (text.charAt(i) == '.' && !quoted)) {
        String part = text.substring(start, i).trim();
        parts.add(
            part.length() > 1 && part.startsWith("\"") && part.endsWith("\"")
                ? swap(part.substring(1, part.length() - 1).replace("\"\"", "\""))
                : ofWord(part));
        start = i + 1;
      } else if (text.charAt(i) == '"') {
        quoted = !quoted;
      }
    }
    return parts;
  }

  /** A name as a client sees it, in quotes if SQL needs them. */
  static String quote(String shown) {
    return PLAIN.matcher(shown).matches() && !RESERVED.contains(shown)
        ? shown
        : QualifiedName.quote(shown);
  }

  /** A stored name as a client would write it. */
  static String toSql(String stored) {
    return quote(shown(stored));
  }

  static String toSql(List<String> stored) {
    return String.join(", ", Lists.transform(stored, PgNames::toSql));
  }

  /** The same, with the schema unless that is the one in use. */
  static String toSql(QualifiedName name, @Nullable String schema) {
    boolean visible =
        name.schema().equals(schema)
            || name.schema().equals(PgCatalog.SCHEMA)
            || name.schema().isEmpty()
            || QualifiedName.isTemporary(name.schema());
    return (visible ? "" : toSql(name.schema()) + ".") + toSql(name.name());
  }
}
