package io.dgcc.session;

import com.google.common.collect.ImmutableMap;
import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Profile;
import io.dgcc.engine.schedule.Session;
import io.dgcc.parser.Letters;
import io.dgcc.parser.NameCase;
import io.dgcc.planner.scope.Standpoint;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.type.DataType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How one connection reads SQL: as whom, from which schemas, and with which variables. */
final class Outlook {
  private final Session session;

  /** What is done to each name in double quotes before a text is parsed, if anything. */
  private final @Nullable UnaryOperator<String> quotedNames;

  private volatile Standpoint standpoint;

  /**
   * Makes one.
   *
   * @param user who has logged in, or null for an embedded connection, which is whoever it has
   *     {@code given}
   */
  Outlook(Session session, @Nullable String user, String given, boolean lower, boolean anyCase) {
    this.session = session;
    quotedNames = anyCase ? Letters::upper : lower ? NameCase::swap : null;
    standpoint =
        new Standpoint(
            QualifiedName.PUBLIC, List.of(), user, false, lower, Standpoint.CATALOG_NAME, null);
    String name = user != null ? user : Letters.upper(given);
    session.profile(new Profile(standpoint.shown(name), user, ImmutableMap.of(), null));
  }

  Standpoint standpoint() {
    return standpoint;
  }

  /** A text with its names as they are stored. */
  String stored(String sql) {
    return quotedNames == null ? sql : NameCase.withQuotedNames(sql, quotedNames);
  }

  /** A text of stored names as this connection would write it. */
  String shown(String sql) {
    return standpoint.lowerNames() ? NameCase.withQuotedNames(sql, NameCase::swap) : sql;
  }

  synchronized void catalogName(String name) {
    standpoint = standpoint.inCatalog(Letters.upper(name));
  }

  synchronized void schema(String name) {
    standpoint = standpoint.along(name, standpoint.path());
  }

  /** Sets the schemas that are searched after the current one and the temporary tables. */
  synchronized void searchPath(List<String> schemas) {
    standpoint =
        standpoint.along(
            standpoint.schema(),
            Stream.concat(
                    Stream.ofNullable(standpoint.temporarySchema()),
                    schemas.stream().filter(name -> !QualifiedName.isTemporary(name)))
                .toList());
  }

  /** Has names find the connection's local temporary tables from now on. */
  synchronized void searchTemporaryTables() {
    if (standpoint.temporarySchema() == null) {
      standpoint =
          standpoint.along(
              standpoint.schema(),
              Stream.concat(
                      Stream.of(QualifiedName.temporarySchema(session.id())),
                      standpoint.path().stream())
                  .toList());
    }
  }

  synchronized void attach(Object attachment) {
    Profile old = session.profile();
    session.profile(new Profile(old.user(), old.login(), old.variables(), attachment));
  }

  synchronized void clearVariables() {
    Profile old = session.profile();
    session.profile(new Profile(old.user(), old.login(), ImmutableMap.of(), old.attachment()));
  }

  /** Sets a variable. One that is NULL takes no room. */
  synchronized void variable(String name, DataType type, @Nullable Object value) {
    Profile old = session.profile();
    Map<String, Constant> variables = new HashMap<>(old.variables());
    if (value == null) {
      variables.remove(name);
    } else {
      variables.put(name, new Constant(type, value));
    }
    if (variables.size() > Limits.SESSION_VARIABLES) {
      throw SqlState.LIMIT_EXCEEDED.error(
          "A connection has at most "
              + Limits.SESSION_VARIABLES
              + " variables; set one to NULL first");
    }
    session.profile(
        new Profile(old.user(), old.login(), ImmutableMap.copyOf(variables), old.attachment()));
  }
}
