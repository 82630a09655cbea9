package io.dgcc.server.setting;

import com.google.common.base.Ascii;
import com.google.common.collect.Sets;
import io.dgcc.parser.ast.Control;
import io.dgcc.planner.postgres.PgNames;
import io.dgcc.server.dialect.PgStatement;
import io.dgcc.server.dialect.PgToken;
import io.dgcc.server.host.Host;
import io.dgcc.server.host.Limit;
import io.dgcc.server.message.Replies;
import io.dgcc.session.Client;
import io.dgcc.session.Runner;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.type.Literals;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/**
 * One connection's parameters. A change is undone with its transaction. Any thread may use them.
 */
public final class Settings {
  private static final Control.Modes NO_MODES = new Control.Modes(null, null);
  private static final int MOST_VALUES = 256;
  private static final int LONGEST_VALUE = 16 << 10;
  private static final Pattern OPTION =
      Pattern.compile("\\G\\s*+(?:-c\\s*+|--)([^=\\s]++)=((?:[^\\\\\\s]++|\\\\.)*+)\\s*+");

  /** What a start-up message may hold besides parameters. */
  private static final Set<String> OF_LOGIN = Set.of("user", "database", "options");

  /** The start-up option by which a client lets a follower answer from what it has. */
  private static final String READS = "dgcc.reads";

  private final Client client;
  private final Runner runner;

  /** The values that differ from the usual ones, by their parameters' labels. */
  private final Map<String, String> values = new HashMap<>();

  private Map<String, String> atLogin = Map.of();
  private final Map<Parameter, String> reported = new EnumMap<>(Parameter.class);
  private volatile boolean unreported = true;

  // What a rollback and a commit will leave, once the transaction has changed anything.
  private volatile @Nullable Map<String, String> ifRolledBack;
  private Map<String, String> ifCommitted = Map.of();

  private volatile Control.Modes modes = NO_MODES;

  /** Starts with what a start-up message asks for. */
  public Settings(Host host, Runner runner, Map<String, String> asked) {
    this.runner = runner;
    client = runner.client();
    int idleMillis = host.limit(Limit.IDLE_TRANSACTION_MILLIS);
    client.session().limitIdleMillis(idleMillis);
    values.put(Parameter.IDLE_IN_TRANSACTION_SESSION_TIMEOUT.label, Parameter.duration(idleMillis));
    values.put(Parameter.MAX_CONNECTIONS.label, Integer.toString(host.limit(Limit.CONNECTIONS)));
    values.put(Parameter.SESSION_AUTHORIZATION.label, PgNames.swap(client.user()));
    values.put(
        Parameter.IS_SUPERUSER.label, client.standpoint().isAdmin(client.catalog()) ? "on" : "off");
    values.put(Parameter.TIMEZONE.label, zoneName(ZoneId.systemDefault()));
    setOptions(asked.getOrDefault("options", ""));
    asked.forEach(
        (name, value) -> {
          if (!OF_LOGIN.contains(name)) {
            set(name, value, false);
          }
        });
    String reads = values.getOrDefault(READS, "current");
    if (!reads.equals("current") && !reads.equals("stale")) {
      throw SqlState.INVALID_VALUE.error(
          READS + " must be current or stale, not " + Literals.excerpt(reads));
    } else if (client.session().isStandby() && reads.equals("stale")) {
      client.session().replicate(true, () -> {});
    }
    endTransaction(true);
    atLogin = Map.copyOf(values);
  }

  private static String zoneName(ZoneId zone) {
    String name = zone.getId();
    return ZoneId.getAvailableZoneIds().contains(name)
        ? name
        : "UTC"
            + zone.normalized()
                .getId()
                .replace("Z", "")
                .replace('+', '_')
                .replace('-', '+')
                .replace('_', '-');
  }

  private void setOptions(String options) {
    Matcher option = OPTION.matcher(options);
    int end = 0;
    while (option.find()) {
      set(option.group(1).replace('-', '_'), option.group(2).replaceAll("\\\\(.)", "$1"), false);
      end = option.end();
    }
    if (!options.substring(end).isBlank()) {
      throw SqlState.SYNTAX_ERROR.error("Each of the start-up options must be -c name=value");
    }
  }

  /** Whether a name is PostgreSQL's, or has a dot and so is an application's own. */
  public static boolean isKnown(String name) {
    return Parameter.named(name) != null || name.contains(".");
  }

  /** A known name as PostgreSQL spells it. */
  public static String labelOf(String name) {
    Parameter parameter = Parameter.named(name);
    return parameter == null ? Ascii.toLowerCase(name) : parameter.label;
  }

  public synchronized String get(String name) {
    Parameter parameter = Parameter.named(name);
    String value = parameter == null ? values.get(labelOf(name)) : get(parameter);
    if (value == null) {
      throw unknown(name);
    }
    return value;
  }

  private static RuntimeException unknown(String name) {
    return SqlState.UNKNOWN_SETTING.error("There is no parameter " + Literals.excerpt(name));
  }

  private String get(Parameter parameter) {
    if (client.session().isStandby()
        && (parameter == Parameter.IN_HOT_STANDBY
            || parameter == Parameter.TRANSACTION_READ_ONLY
            || parameter == Parameter.DEFAULT_TRANSACTION_READ_ONLY)) {
      return "on";
    }
    return switch (parameter) {
      case TRANSACTION_ISOLATION ->
          modes.isolation() == null
              ? get(Parameter.DEFAULT_TRANSACTION_ISOLATION)
              : words(modes.isolation());
      case TRANSACTION_READ_ONLY ->
          modes.readOnly() == null
              ? get(Parameter.DEFAULT_TRANSACTION_READ_ONLY)
              : word(modes.readOnly());
      default -> values.getOrDefault(parameter.label, parameter.usual);
    };
  }

  private static String words(Control.Isolation level) {
    return level == Control.Isolation.SNAPSHOT
        ? "serializable"
        : Ascii.toLowerCase(level.name()).replace('_', ' ');
  }

  private static String word(boolean on) {
    return on ? "on" : "off";
  }

  public synchronized Map<String, String> all() {
    Map<String, String> all = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    all.putAll(values);
    for (Parameter parameter : Parameter.values()) {
      all.put(parameter.label, get(parameter));
    }
    return all;
  }

  /**
   * Changes a parameter.
   *
   * @param value null for the one that the connection began with
   * @param local whether the change ends with the transaction
   */
  public synchronized void set(String name, @Nullable String value, boolean local) {
    Parameter parameter = Parameter.named(name);
    String label = labelOf(name);
    if (!isKnown(name)) {
      throw unknown(name);
    } else if (name.length() + (value == null ? 0 : value.length()) > LONGEST_VALUE
        || (values.size() >= MOST_VALUES && parameter == null && !values.containsKey(label))) {
      throw SqlState.LIMIT_EXCEEDED.error(
          "A connection has at most "
              + MOST_VALUES
              + " parameters, of "
              + LONGEST_VALUE
              + " characters each");
    } else if (parameter != null) {
      parameter.checkChangeable();
    }
    String next =
        value == null
            ? atLogin.getOrDefault(label, parameter == null ? "" : parameter.usual)
            : parameter == null ? value : parameter.checked(value);
    if (parameter == Parameter.TRANSACTION_ISOLATION
        || parameter == Parameter.TRANSACTION_READ_ONLY) {
      override(modesOf(parameter, next));
    } else {
      change(label, next, local);
    }
  }

  private void change(String label, String value, boolean local) {
    if (ifRolledBack == null) {
      ifCommitted = new HashMap<>(values);
      ifRolledBack = new HashMap<>(values);
    }
    put(label, value);
    if (!local) {
      ifCommitted.put(label, value);
    }
  }

  /** {@code RESET ALL}. */
  public synchronized void resetAll() {
    for (String label : List.copyOf(values.keySet())) {
      Parameter parameter = Parameter.named(label);
      change(label, atLogin.getOrDefault(label, parameter == null ? "" : parameter.usual), false);
    }
  }

  private void put(String label, String value) {
    Parameter parameter = Parameter.named(label);
    if (parameter != null) {
      apply(parameter, value);
      unreported = true;
    }
    values.put(label, value);
  }

  private void apply(Parameter parameter, String value) {
    switch (parameter) {
      case STATEMENT_TIMEOUT -> runner.timeoutMillis(parameter.millis(value));
      case LOCK_TIMEOUT ->
          client
              .session()
              .lockTimeoutMillis(value.equals("0") ? Integer.MAX_VALUE : parameter.millis(value));
      case IDLE_IN_TRANSACTION_SESSION_TIMEOUT ->
          client.session().idleTimeoutMillis(parameter.millis(value));
      case SEARCH_PATH -> search(value);
      case TIMEZONE -> {
        client.zone().set(Parameter.zone(value));
        client.session().zone(client.zone().id());
      }
      case DEFAULT_TRANSACTION_ISOLATION, DEFAULT_TRANSACTION_READ_ONLY -> {
        control(true, modesOf(parameter, value));
        override(NO_MODES);
      }
      default -> {}
    }
  }

  private static Control.Modes modesOf(Parameter parameter, String value) {
    return parameter.label.endsWith("isolation")
        ? new Control.Modes(
            Control.Isolation.valueOf(Ascii.toUpperCase(value).replace(' ', '_')), null)
        : new Control.Modes(null, value.equals("on"));
  }

  private void control(boolean session, Control.Modes asked) {
    runner.control(new Control.SetTransaction(SqlParserPos.ZERO, session, asked), new Object[0]);
  }

  /** {@code SET SESSION CHARACTERISTICS}. */
  public void setDefaults(Control.Modes asked) {
    if (asked.isolation() != null) {
      set(Parameter.DEFAULT_TRANSACTION_ISOLATION.label, words(asked.isolation()), false);
    }
    if (asked.readOnly() != null) {
      set(Parameter.DEFAULT_TRANSACTION_READ_ONLY.label, word(asked.readOnly()), false);
    }
  }

  /** Adds to the modes of the open transaction, if there is one. */
  public void override(Control.Modes asked) {
    if (!client.transactions().autoCommit()) {
      modes =
          new Control.Modes(
              asked.isolation() == null ? modes.isolation() : asked.isolation(),
              asked.readOnly() == null ? modes.readOnly() : asked.readOnly());
      control(false, modes);
    }
  }

  /** What has been said about the open transaction. */
  public Control.Modes modes() {
    return modes;
  }

  /** The first schema that exists becomes the current one. */
  private void search(String path) {
    List<String> names = new ArrayList<>();
    for (PgStatement list : PgStatement.split(path)) {
      list.tokens().stream()
          .filter(token -> token.kind() != PgToken.Kind.SYMBOL)
          .forEach(token -> names.add(token.value()));
    }
    names.replaceAll(name -> name.equals(PgNames.swap("$user")) ? client.user() : name);
    names.removeIf(
        name -> !client.catalog().schemas().contains(name) || QualifiedName.isTemporary(name));
    client.schema(names.isEmpty() ? QualifiedName.PUBLIC : names.remove(0));
    client.searchPath(names);
  }

  /** Follows DDL, which may have made a schema that the path names. */
  public synchronized void searchAgain() {
    String path = values.get(Parameter.SEARCH_PATH.label);
    if (path != null) {
      search(path);
    }
  }

  public void endTransaction(boolean committed) {
    if (!modes.equals(NO_MODES)) {
      modes = NO_MODES;
    }
    if (ifRolledBack != null) {
      restore(committed);
    }
  }

  private synchronized void restore(boolean committed) {
    Map<String, String> wanted = committed ? ifCommitted : Objects.requireNonNull(ifRolledBack);
    ifRolledBack = null;
    for (String label : List.copyOf(Sets.union(values.keySet(), wanted.keySet()))) {
      Parameter parameter = Parameter.named(label);
      String value = wanted.getOrDefault(label, parameter == null ? "" : parameter.usual);
      if (!value.equals(values.get(label))) {
        put(label, value);
      }
    }
  }

  /** Whether the client wants to hear of something of this severity. */
  public synchronized boolean wants(String severity) {
    String least = Ascii.toUpperCase(get(Parameter.CLIENT_MIN_MESSAGES));
    return !least.equals("ERROR") && (!least.equals("WARNING") || severity.equals(least));
  }

  /** Writes a ParameterStatus for each change that the client must know. */
  public void report(Replies out) {
    if (unreported) {
      reportChanges(out);
    }
  }

  private synchronized void reportChanges(Replies out) {
    unreported = false;
    for (Parameter parameter : Parameter.REPORTED) {
      String value = get(parameter);
      if (!value.equals(reported.put(parameter, value))) {
        out.begin('S').string(parameter.label).string(value).end();
      }
    }
  }
}
