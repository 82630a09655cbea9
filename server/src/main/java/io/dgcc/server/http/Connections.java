package io.dgcc.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Strings;
import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.Iterables;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Multimaps;
import com.google.common.hash.HashFunction;
import com.google.common.hash.Hashing;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.engine.call.Threads;
import io.dgcc.server.host.Host;
import io.dgcc.server.host.Limit;
import io.dgcc.session.Client;
import io.dgcc.session.Setting;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.Literals;
import java.security.SecureRandom;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Avatica's open connections, which outlive sockets. A client chooses its ids, so they prove
 * nothing: each user has ids of their own. A request shows whose it is by a login, or by the cookie
 * that was given for one, since the thin driver sends its password only once.
 */
final class Connections implements AutoCloseable {
  private static final int MOST_ID_LENGTH = 256;
  private static final int KEY_BYTES = 32;
  private static final int SWEEPS_PER_LIFE = 10;

  private record Key(String user, String id) {}

  /** The cookie is a keyed hash of the user and the password that opened it. */
  private record Entry(OpenConnection connection, String cookie) {}

  private final Host host;
  private final HashFunction cookies;
  private final Map<Key, Entry> open = new ConcurrentHashMap<>();

  /** The user of each cookie, once for each open connection that has it. */
  private final ListMultimap<String, String> present =
      Multimaps.synchronizedListMultimap(ArrayListMultimap.create());

  private final ScheduledExecutorService clock =
      Executors.newSingleThreadScheduledExecutor(new Threads().named("server-http"));
  private boolean closed;

  @SuppressWarnings("FutureReturnValueIgnored")
  Connections(Host host) {
    this.host = host;
    byte[] key = new byte[KEY_BYTES];
    new SecureRandom().nextBytes(key);
    cookies = Hashing.hmacSha256(key);
    long period = Math.max(1, host.limit(Limit.ABANDONED_MILLIS) / SWEEPS_PER_LIFE);
    clock.scheduleWithFixedDelay(this::expire, period, period, TimeUnit.MILLISECONDS);
  }

  int count() {
    return open.size();
  }

  /**
   * The user who logs in, or whose connection the caller has the cookie of. Else it throws 28000.
   */
  @CanIgnoreReturnValue
  String userOf(Caller caller) {
    String user = caller.user() != null ? caller.user() : userOf(caller.cookie());
    if (user == null) {
      throw SqlState.WRONG_LOGIN.error(
          "A request needs a Basic login, or the cookie that openConnection gave");
    }
    caller.admit();
    return user;
  }

  private @Nullable String userOf(@Nullable String cookie) {
    synchronized (present) {
      return cookie == null ? null : Iterables.getFirst(present.get(cookie), null);
    }
  }

  /** Whoever knew an earlier password has no way into the connections of a later one. */
  private String cookieOf(String user) {
    return cookies.hashString(host.logins().verifier(user) + user, UTF_8).toString();
  }

  void open(Caller caller, @Nullable String id, Map<String, String> info) {
    if (caller.user() == null && info.get("user") != null) {
      caller.sentPassword = true;
      caller.logIn(info.get("user"), Strings.nullToEmpty(info.get("password")));
      caller.newCookie = cookieOf(info.get("user"));
    }
    String user = caller.user();
    if (user == null) {
      throw SqlState.WRONG_LOGIN.error("Give a Basic login, or a user and a password in \"info\"");
    } else if (id == null || id.length() > MOST_ID_LENGTH) {
      throw SqlState.INVALID_VALUE.error(
          "A connection needs an id of at most " + MOST_ID_LENGTH + " characters");
    }
    add(new Key(user, id));
  }

  private synchronized void add(Key key) {
    if (closed) {
      throw SqlState.CANNOT_CONNECT.error("The server is stopping");
    } else if (open.containsKey(key)) {
      throw SqlState.CANNOT_CONNECT.error(
          "Connection " + Literals.excerpt(key.id) + " is open already");
    } else if (open.size() >= host.limit(Limit.CONNECTIONS)) {
      throw SqlState.TOO_MANY_CONNECTIONS.error(
          "The server has its limit of " + open.size() + " connections");
    }
    String cookie = cookieOf(key.user);
    open.put(
        key,
        new Entry(
            new OpenConnection(
                key.id,
                Client.logIn(host.database(), key.user, Map.of(Setting.READS, "current")),
                host),
            cookie));
    present.put(cookie, key.user);
  }

  /** One of the caller's own connections. Another user's looks like one that has expired. */
  OpenConnection get(Caller caller, @Nullable String id) {
    Key key = keyOf(caller, id);
    Entry found = key == null ? null : open.get(key);
    if (found == null) {
      throw OpenConnection.gone(Strings.nullToEmpty(id));
    }
    return found.connection;
  }

  /** Null if a cookie is not that connection's. One that has expired still earns a clear error. */
  private @Nullable Key keyOf(Caller caller, @Nullable String id) {
    String cookie = caller.user() == null ? caller.cookie() : null;
    if (cookie != null && userOf(cookie) == null) {
      return null;
    }
    Key key = new Key(userOf(caller), Strings.nullToEmpty(id));
    Entry found = open.get(key);
    return cookie == null || (found != null && found.cookie.equals(cookie)) ? key : null;
  }

  void close(Caller caller, @Nullable String id) {
    Key key = keyOf(caller, id);
    if (key != null) {
      remove(key);
    }
  }

  private void remove(Key key) {
    Entry entry = open.remove(key);
    if (entry != null) {
      present.remove(entry.cookie, key.user);
      entry.connection.close();
    }
  }

  private void expire() {
    long idleNanos = TimeUnit.MILLISECONDS.toNanos(host.limit(Limit.ABANDONED_MILLIS));
    open.forEach(
        (key, entry) -> {
          if (entry.connection.retireIfIdle(idleNanos)) {
            remove(key);
          }
        });
  }

  @Override
  public void close() {
    synchronized (this) {
      closed = true;
    }
    clock.shutdown();
    open.keySet().forEach(this::remove);
  }
}
