package io.dgcc.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Strings;
import com.google.common.collect.ConcurrentHashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.hash.HashFunction;
import com.google.common.hash.Hashing;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.engine.call.Threads;
import io.dgcc.server.host.Host;
import io.dgcc.server.host.Limit;
import io.dgcc.session.Client;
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

  /** The owner is a keyed hash of the user's name, which is also that user's cookie. */
  private record Key(String owner, String id) {}

  private final Host host;
  private final HashFunction owners;
  private final Map<Key, OpenConnection> open = new ConcurrentHashMap<>();
  private final Multiset<String> present = ConcurrentHashMultiset.create();
  private final ScheduledExecutorService clock =
      Executors.newSingleThreadScheduledExecutor(new Threads().named("server-http"));
  private boolean closed;

  @SuppressWarnings("FutureReturnValueIgnored")
  Connections(Host host) {
    this.host = host;
    byte[] key = new byte[KEY_BYTES];
    new SecureRandom().nextBytes(key);
    owners = Hashing.hmacSha256(key);
    long period = Math.max(1, host.limit(Limit.ABANDONED_MILLIS) / SWEEPS_PER_LIFE);
    clock.scheduleWithFixedDelay(this::expire, period, period, TimeUnit.MILLISECONDS);
  }

  int count() {
    return open.size();
  }

  /** Throws 28000 unless the caller logs in, or has the cookie of a user with a connection. */
  @CanIgnoreReturnValue
  String ownerOf(Caller caller) {
    String user = caller.user();
    String cookie = caller.cookie();
    if (user != null) {
      return owners.hashString(user, UTF_8).toString();
    } else if (cookie == null || !present.contains(cookie)) {
      throw SqlState.WRONG_LOGIN.error(
          "A request needs a Basic login, or the cookie that openConnection gave");
    }
    caller.admit();
    return cookie;
  }

  void open(Caller caller, @Nullable String id, Map<String, String> info) {
    if (caller.user() == null && info.get("user") != null) {
      caller.sentPassword = true;
      caller.logIn(info.get("user"), Strings.nullToEmpty(info.get("password")));
      caller.newCookie = ownerOf(caller);
    }
    String user = caller.user();
    if (user == null) {
      throw SqlState.WRONG_LOGIN.error("Give a Basic login, or a user and a password in \"info\"");
    } else if (id == null || id.length() > MOST_ID_LENGTH) {
      throw SqlState.INVALID_VALUE.error(
          "A connection needs an id of at most " + MOST_ID_LENGTH + " characters");
    }
    add(new Key(ownerOf(caller), id), user);
  }

  private synchronized void add(Key key, String user) {
    if (closed) {
      throw SqlState.CANNOT_CONNECT.error("The server is stopping");
    } else if (open.containsKey(key)) {
      throw SqlState.CANNOT_CONNECT.error(
          "Connection " + Literals.excerpt(key.id) + " is open already");
    } else if (open.size() >= host.limit(Limit.CONNECTIONS)) {
      throw SqlState.TOO_MANY_CONNECTIONS.error(
          "The server has its limit of " + open.size() + " connections");
    }
    open.put(key, new OpenConnection(key.id, Client.logIn(host.database(), user, Map.of()), host));
    present.add(key.owner);
  }

  /** One of the caller's own connections. Another user's looks like one that has expired. */
  OpenConnection get(Caller caller, @Nullable String id) {
    OpenConnection found = open.get(keyOf(caller, id));
    if (found == null) {
      throw OpenConnection.gone(Strings.nullToEmpty(id));
    }
    return found;
  }

  /** The cookie of a user whose connections have all expired still earns a clear error. */
  private Key keyOf(Caller caller, @Nullable String id) {
    String cookie = caller.cookie();
    boolean stale = caller.user() == null && cookie != null && !present.contains(cookie);
    return new Key(stale ? "" : ownerOf(caller), Strings.nullToEmpty(id));
  }

  void close(Caller caller, @Nullable String id) {
    remove(keyOf(caller, id));
  }

  private void remove(Key key) {
    OpenConnection connection = open.remove(key);
    if (connection != null) {
      present.remove(key.owner);
      connection.close();
    }
  }

  private void expire() {
    long idleNanos = TimeUnit.MILLISECONDS.toNanos(host.limit(Limit.ABANDONED_MILLIS));
    open.forEach(
        (key, connection) -> {
          if (connection.retireIfIdle(idleNanos)) {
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
