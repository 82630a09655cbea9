package io.dgcc.driver.remote;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static java.util.Objects.requireNonNullElse;

import com.google.common.base.Splitter;
import com.google.common.base.Strings;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.primitives.Ints;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.session.Address;
import io.dgcc.session.Setting;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.Literals;
import java.net.InetAddress;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A {@code tcp:} URL and its properties, read. Nothing that it shows holds the password. */
public final class ServerAddress {
  public static final String PREFIX = Address.PREFIX + "tcp:";

  /** The driver's own settings, and what each means. */
  public static final ImmutableMap<String, String> SETTINGS =
      ImmutableMap.<String, String>builder()
          .put("tls", "Whether to use TLS on loopback too")
          .put("tlsCertificate", "A PEM file with the certificates to trust, in place of the JVM's")
          .put("insecureAllowPlaintext", "Whether to go without TLS beyond loopback")
          .put("connectTimeout", "Milliseconds to connect and log in; 0 is no limit")
          .put("networkTimeout", "Milliseconds that the server may stay silent; 0 is no limit")
          .put(
              "failoverTimeout",
              "Milliseconds to look for another node of a cluster; 0 is no limit")
          .build();

  private static final Pattern PLACE =
      Pattern.compile(Pattern.quote(PREFIX) + "//([^/]+)(?:/(\\w*))?");
  private static final Pattern NODE =
      Pattern.compile("(?:([\\w.-]+)|\\[([\\w:.%]+)])(?::(\\d{1,5}))?");
  private static final int USUAL_FAILOVER_MILLIS = 30_000;
  private static final int USUAL_PORT = 5432;
  private static final int USUAL_CONNECT_MILLIS = 15_000;
  private static final String DGCC = "dgcc";

  /** One server of the URL. */
  record Node(String host, int port) {
    @Override
    public String toString() {
      return host + ":" + port;
    }
  }

  final String url;
  final ImmutableList<Node> nodes;
  final String database;
  final Map<Setting, String> sessionSettings;

  /** The driver's own settings and the login, by names in lower case. */
  private final Map<String, String> own = new HashMap<>();

  /** Reads a URL, whose settings win over the properties. */
  public ServerAddress(String text, Properties properties) {
    List<String> parts = Splitter.onPattern("(?<!\\\\);").splitToList(text);
    url = parts.get(0);
    Matcher place = PLACE.matcher(url);
    if (!place.matches()) {
      throw malformed();
    }
    nodes =
        Splitter.on(',').splitToList(place.group(1)).stream()
            .map(ServerAddress::node)
            .distinct()
            .collect(toImmutableList());
    database = Strings.isNullOrEmpty(place.group(2)) ? DGCC : place.group(2);
    properties.stringPropertyNames().forEach(name -> take(name, properties.getProperty(name)));
    properties.forEach((name, value) -> take(name.toString(), value.toString()));
    sessionSettings = new EnumMap<>(Setting.class);
    sessionSettings.putAll(settingsOf("", properties));
    boolean afterPassword = false;
    for (String part : parts.subList(1, parts.size())) {
      int equals = part.indexOf('=');
      String name = part.substring(0, Math.max(equals, 0)).trim();
      if (!take(name, part.substring(equals + 1).replace("\\;", ";").trim())) {
        takeForSession(part, equals < 0 || afterPassword);
      }
      afterPassword = fold(name).equals("password") || (afterPassword && part.isBlank());
    }
    sessionSettings.remove(Setting.USER);
    sessionSettings.remove(Setting.PASSWORD);
  }

  private static Node node(String text) {
    Matcher parts = NODE.matcher(text);
    if (!parts.matches() || (parts.group(3) != null && Integer.parseInt(parts.group(3)) > 0xFFFF)) {
      throw malformed();
    }
    return new Node(
        requireNonNullElse(parts.group(1), parts.group(2)),
        parts.group(3) == null ? USUAL_PORT : Integer.parseInt(parts.group(3)));
  }

  /** The URL is not shown, since it may hold a password in another driver's way. */
  private static DbException malformed() {
    return SqlState.INVALID_URL.error(
        "The URL must be "
            + PREFIX
            + "//HOST:PORT[,HOST:PORT...]/dgcc;user=NAME;password=PASSWORD");
  }

  @CanIgnoreReturnValue
  private boolean take(String name, String value) {
    String key = fold(name);
    boolean known =
        key.equals("user")
            || key.equals("password")
            || SETTINGS.keySet().stream().anyMatch(key::equalsIgnoreCase);
    if (known) {
      own.put(key, value);
    }
    return known;
  }

  private static String fold(String name) {
    return name.replace("_", "").toLowerCase(Locale.ROOT);
  }

  private void takeForSession(String part, boolean mayBeSecret) {
    try {
      sessionSettings.putAll(settingsOf(part, new Properties()));
    } catch (DbException e) {
      throw mayBeSecret && (e.is(SqlState.INVALID_URL) || e.is(SqlState.UNKNOWN_SETTING))
          ? new DbException(
              e.sqlState(),
              "The URL has a part that is no known name=value; write \\; for a semicolon in a password",
              null)
          : e;
    }
  }

  private static Map<Setting, String> settingsOf(String text, Properties properties) {
    return Address.parse(Address.PREFIX + "mem:;" + text, properties).settings();
  }

  /** The URL without its settings. */
  public String url() {
    return url;
  }

  String user() {
    String user = own.getOrDefault("user", "");
    return user.isEmpty() ? DGCC : user;
  }

  String password() {
    String password = own.getOrDefault("password", "");
    if (password.isEmpty()) {
      throw SqlState.WRONG_LOGIN.error("The server needs a password, and none was given");
    }
    return password;
  }

  @Nullable Path trustedCertificates() {
    String file = own.get("tlscertificate");
    return file == null ? null : Address.path(file);
  }

  /** Whether to speak TLS to this address. It throws if the settings ask for an unnamed risk. */
  public boolean usesTls(InetAddress server) {
    boolean mayBePlain = flag("insecureAllowPlaintext", false) || server.isLoopbackAddress();
    boolean tls = flag("tls", !mayBePlain || trustedCertificates() != null);
    if (!tls && !mayBePlain) {
      throw SqlState.CANNOT_CONNECT.error(
          server.getHostName()
              + " is beyond loopback, so it needs TLS; insecureAllowPlaintext=true accepts that the network can read and change all data");
    }
    return tls;
  }

  int connectMillis() {
    int seconds = DriverManager.getLoginTimeout();
    return millis(
        "connectTimeout",
        seconds > 0 ? Ints.saturatedCast(seconds * 1_000L) : USUAL_CONNECT_MILLIS);
  }

  int networkMillis() {
    return millis("networkTimeout", 0);
  }

  /** One host may be a balancer in front of a cluster, which the setting then says. */
  boolean failsOver() {
    return nodes.size() > 1 || own.containsKey(fold("failoverTimeout"));
  }

  int failoverMillis() {
    return millis("failoverTimeout", USUAL_FAILOVER_MILLIS);
  }

  Address.Reads reads() {
    return new Address(url, false, database, sessionSettings, null).reads();
  }

  private boolean flag(String name, boolean usual) {
    String value = own.getOrDefault(fold(name), String.valueOf(usual));
    if (!value.matches("(?i)true|false")) {
      throw invalid(name, "TRUE or FALSE", value);
    }
    return Boolean.parseBoolean(value);
  }

  private int millis(String name, int usual) {
    String value = own.getOrDefault(fold(name), String.valueOf(usual));
    Integer millis = Ints.tryParse(value);
    if (millis == null || millis < 0) {
      throw invalid(name, "a whole number of milliseconds", value);
    }
    return millis;
  }

  private static DbException invalid(String name, String expected, String value) {
    return SqlState.INVALID_VALUE.error(
        name + " must be " + expected + ", not " + Literals.excerpt(value));
  }

  @Override
  public String toString() {
    return url;
  }
}
