package io.dgcc.session.login;

import io.dgcc.storage.error.SqlState;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What is stored of a password. It can check a login, and cannot make one. */
public final class Verifier {
  private static final int ITERATIONS = 4096;
  private static final int SALT_BYTES = 16;
  private static final Pattern TEXT =
      Pattern.compile(
          "SCRAM-SHA-256\\$([1-9]\\d{0,6}):((?:#{4}){1,64}(?:#{2}==|#{3}=)?)\\$(#{43}=):(#{43}=)"
              .replace("#", "[A-Za-z0-9+/]"));

  final int iterations;
  final byte[] salt;
  final byte[] storedKey;
  final byte[] serverKey;

  private Verifier(int iterations, byte[] salt, byte[] storedKey, byte[] serverKey) {
    this.iterations = iterations;
    this.salt = salt;
    this.storedKey = storedKey;
    this.serverKey = serverKey;
  }

  /** Makes one with a random salt, which takes some milliseconds. */
  public static Verifier of(String password) {
    byte[] salt = Scram.random(SALT_BYTES);
    byte[] salted = Scram.salted(password, salt, ITERATIONS);
    return new Verifier(
        ITERATIONS, salt, Scram.hash(Scram.clientKey(salted)), Scram.serverKey(salted));
  }

  /** Whether {@link #parse} takes this text. */
  public static boolean isVerifier(String text) {
    return match(text) != null;
  }

  /** Reads what {@link #toString} gives. */
  public static Verifier parse(String text) {
    Matcher parts = match(text);
    if (parts == null) {
      throw SqlState.INVALID_VALUE.error(
          "A verifier must be SCRAM-SHA-256$iterations:salt$storedKey:serverKey, with at most "
              + Scram.MOST_ITERATIONS
              + " iterations");
    }
    return new Verifier(
        Integer.parseInt(parts.group(1)),
        Scram.decode(parts.group(2)),
        Scram.decode(parts.group(3)),
        Scram.decode(parts.group(4)));
  }

  private static @Nullable Matcher match(String text) {
    Matcher parts = TEXT.matcher(text);
    return parts.matches() && Integer.parseInt(parts.group(1)) <= Scram.MOST_ITERATIONS
        ? parts
        : null;
  }

  /**
   * Stands for a user who does not exist. No password matches it, and a name always gets the same
   * salt, which only one who has this verifier can tell from a real user's.
   */
  public Verifier decoy(String user) {
    byte[] secret = Scram.hmac(storedKey, "Decoy");
    return new Verifier(
        ITERATIONS,
        Arrays.copyOf(Scram.hmac(secret, user), SALT_BYTES),
        new byte[Scram.KEY_BYTES],
        secret);
  }

  /** Checks a plain password, which takes some milliseconds. */
  public boolean matches(String password) {
    return MessageDigest.isEqual(
        storedKey, Scram.hash(Scram.clientKey(Scram.salted(password, salt, iterations))));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Verifier that && toString().equals(that.toString());
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(salt);
  }

  /** The form in which PostgreSQL stores it. */
  @Override
  public String toString() {
    return "SCRAM-SHA-256$"
        + iterations
        + ":"
        + Scram.encode(salt)
        + "$"
        + Scram.encode(storedKey)
        + ":"
        + Scram.encode(serverKey);
  }
}
