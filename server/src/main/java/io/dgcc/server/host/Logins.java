package io.dgcc.server.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.hash.HashCode;
import com.google.common.hash.HashFunction;
import com.google.common.hash.Hashing;
import io.dgcc.session.login.Verifier;
import io.dgcc.storage.error.SqlState;
import java.net.InetAddress;
import java.time.Duration;
import java.util.Locale;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides who gets in, on every protocol. An unknown user looks like a wrong password. */
public final class Logins {
  /** The name of the database, and of its first user. */
  public static final String DGCC = "dgcc";

  private static final Logger LOG = LoggerFactory.getLogger(Logins.class);
  private static final int MOST_REMEMBERED = 100_000;

  private record Source(HashCode user, InetAddress address) {}

  private final Function<String, @Nullable Verifier> users;
  private final int mostFailures;
  private final long lockoutMillis;
  private final Verifier spare = Verifier.of(UUID.randomUUID().toString());
  private final HashFunction digest = Hashing.hmacSha256(spare.toString().getBytes(UTF_8));
  private final Cache<Source, Integer> failures;

  /**
   * Digests of plain passwords that were right, since a protocol may send one with each request.
   */
  private final Cache<Verifier, HashCode> proven =
      CacheBuilder.newBuilder()
          .maximumSize(MOST_REMEMBERED)
          .expireAfterAccess(Duration.ofMinutes(1))
          .build();

  Logins(Function<String, @Nullable Verifier> users, int mostFailures, long lockoutMillis) {
    this.users = users;
    this.mostFailures = mostFailures;
    this.lockoutMillis = lockoutMillis;
    failures =
        CacheBuilder.newBuilder()
            .maximumSize(MOST_REMEMBERED)
            .expireAfterWrite(Duration.ofMillis(lockoutMillis))
            .build();
  }

  /** The user's verifier, or one that no password matches. */
  public Verifier verifier(String user) {
    // A name in any case has one salt. The first user's outlives a restart, as a real salt does.
    // Both ways take the same time.
    Verifier decoy =
        Objects.requireNonNullElse(users.apply(DGCC), spare).decoy(user.toUpperCase(Locale.ROOT));
    return Objects.requireNonNullElse(users.apply(user), decoy);
  }

  /**
   * Throws 28000 unless the password is right. It may take milliseconds, so no event loop may ask.
   */
  public void check(String user, String password, InetAddress from) {
    checkNotLockedOut(source(user, from));
    Verifier verifier = verifier(user);
    HashCode given = digest.hashString(password, UTF_8);
    boolean right = given.equals(proven.getIfPresent(verifier)) || verifier.matches(password);
    if (right) {
      proven.put(verifier, given);
    }
    settle(user, from, right);
  }

  /**
   * Counts an attempt, and throws 28000 unless it lets the user in. Guesses sent at once gain
   * nothing.
   */
  public synchronized void settle(String user, InetAddress from, boolean right) {
    Source source = source(user, from);
    checkNotLockedOut(source);
    if (right) {
      failures.invalidate(source);
      return;
    }
    if (failures.asMap().merge(source, 1, Integer::sum) == mostFailures) {
      // The name stays out of the log, since people type passwords there.
      LOG.warn(
          "{} logins of one user failed from {}, which is locked out as that user for {} ms",
          mostFailures,
          from.getHostAddress(),
          lockoutMillis);
    }
    throw SqlState.WRONG_LOGIN.error("Wrong user name or password");
  }

  private Source source(String user, InetAddress from) {
    return new Source(digest.hashString(user.toUpperCase(Locale.ROOT), UTF_8), from);
  }

  private void checkNotLockedOut(Source source) {
    if (Objects.requireNonNullElse(failures.getIfPresent(source), 0) >= mostFailures) {
      throw SqlState.WRONG_LOGIN.error(
          "Too many failed logins; try again in " + lockoutMillis + " ms");
    }
  }
}
