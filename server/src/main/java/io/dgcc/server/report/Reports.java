package io.dgcc.server.report;

import com.google.common.base.Splitter;
import io.dgcc.planner.postgres.PgNames;
import io.dgcc.server.dialect.PgStatement;
import io.dgcc.server.message.Replies;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.QualifiedName;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Writes an ErrorResponse. */
public final class Reports {
  /** A client that finds this as the failure's routine prepares its statement again. */
  private static final String STALE_ROUTINE = "RevalidateCachedQuery";

  private static final String STALE =
      "The statement's result has changed its type; prepare it again";

  /** Longer messages are mostly a user's values, and not worth the time to look into. */
  private static final int LONGEST_SEARCHED = 2_000;

  /**
   * Finds the names in a constraint's message. Values come first or last, where a pattern passes
   * over them, so that none can pass for a name.
   *
   * @param fields for each group, the code of its field; k is a key's columns and v its values
   */
  private record Rule(SqlState state, Pattern pattern, String fields) {
    Rule(SqlState state, String pattern, String fields) {
      this(state, Pattern.compile(pattern, Pattern.DOTALL), fields);
    }
  }

  private static final List<Rule> RULES =
      List.of(
          new Rule(
              SqlState.DUPLICATE_KEY,
              "Duplicate key \\((.*)\\) in ([^(]*+)\\(([^)]*+)\\) violates \"(.*)\"",
              "vtkn"),
          new Rule(
              SqlState.PARENT_ROW_MISSING,
              "Foreign key \"([^\"]*+)\" is violated: ([^(]*+)\\(.*",
              "nt"),
          new Rule(
              SqlState.CHILD_ROW_EXISTS,
              "Foreign key \"([^\"]*+)\" is violated: rows of (.*?) still refer .*",
              "nt"),
          new Rule(
              SqlState.CHECK_VIOLATED,
              "Check constraint \"([^\"]*+)\" .*?\\) is violated by ([^(]*+)\\(.*",
              "nt"),
          new Rule(
              SqlState.NULL_NOT_ALLOWED, "NULL is not allowed in column (.*)\\.([^.]*+)", "tc"));

  private Reports() {}

  public static DbException staleStatement() {
    return SqlState.NOT_SUPPORTED.error(STALE);
  }

  /**
   * Writes a failure.
   *
   * @param statement what it may have a place in
   * @param where what was going on, such as the line of a COPY
   */
  public static void error(
      DbException failure, @Nullable PgStatement statement, @Nullable String where, Replies out) {
    if (failure.is(SqlState.INTERNAL_ERROR)) {
      LoggerFactory.getLogger(Reports.class)
          .error("A client's statement met an internal error", failure.getCause());
    }
    String message = PgStatement.message(failure);
    int position = statement == null ? 0 : statement.position(failure);
    out.beginReport('E', "ERROR", States.of(failure), message);
    if (position > 0) {
      out.field('P', Integer.toString(position));
    }
    if (where != null) {
      out.field('W', where);
    }
    if (message.equals(STALE)) {
      out.field('R', STALE_ROUTINE);
    }
    for (Rule rule : RULES) {
      if (failure.is(rule.state) && message.length() <= LONGEST_SEARCHED) {
        addNames(rule.pattern.matcher(message), rule.fields, out);
      }
    }
    out.endReport();
  }

  private static void addNames(Matcher found, String fields, Replies out) {
    if (!found.matches()) {
      return;
    }
    for (int i = 0; i < fields.length(); i++) {
      String name = found.group(i + 1);
      int dot = name.indexOf('.');
      switch (fields.charAt(i)) {
        case 't' ->
            out.field('s', PgNames.swap(dot < 0 ? QualifiedName.PUBLIC : name.substring(0, dot)))
                .field('t', PgNames.swap(name.substring(dot + 1)));
        case 'k' -> {
          String columns =
              Splitter.on(", ")
                  .splitToStream(name)
                  .map(PgNames::swap)
                  .collect(Collectors.joining(", "));
          out.field(
              'D', "Key (" + columns + ")=(" + unquoted(found.group(1)) + ") already exists.");
        }
        case 'v' -> {}
        default -> out.field(fields.charAt(i), PgNames.swap(name));
      }
    }
  }

  /** SQL's literals without their quotes. */
  private static String unquoted(String literals) {
    return Pattern.compile("'((?:[^']++|'')*+)'")
        .matcher(literals)
        .replaceAll(literal -> Matcher.quoteReplacement(literal.group(1).replace("''", "'")));
  }
}
