package io.dgcc.session.login;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.primitives.Bytes;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.security.cert.X509Certificate;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/** The mechanism's names, and the arithmetic that both sides share. */
public final class Scram {
  public static final String MECHANISM = "SCRAM-SHA-256";

  /** The same, tied to the server's certificate, so that nobody in between can pass a login on. */
  public static final String BOUND_MECHANISM = "SCRAM-SHA-256-PLUS";

  static final String BOUND_HEADER = "p=tls-server-end-point,,";
  static final int KEY_BYTES = 32;

  /** More would let a stored verifier, or a server, keep a processor busy for long. */
  static final int MOST_ITERATIONS = 1_000_000;

  private static final int NONCE_BYTES = 18;
  private static final SecureRandom RANDOM = new SecureRandom();

  private Scram() {}

  /** What ties an exchange to this certificate (RFC 5929), unless its signature names no hash. */
  public static byte @Nullable [] binding(X509Certificate certificate) {
    Matcher hash =
        Pattern.compile("(?i)(?:MD5|SHA1|SHA(224|256|384|512))with.*")
            .matcher(certificate.getSigAlgName());
    try {
      return hash.matches()
          ? MessageDigest.getInstance("SHA-" + (hash.group(1) == null ? "256" : hash.group(1)))
              .digest(certificate.getEncoded())
          : null;
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  static byte[] random(int length) {
    byte[] bytes = new byte[length];
    RANDOM.nextBytes(bytes);
    return bytes;
  }

  static String nonce() {
    return encode(random(NONCE_BYTES));
  }

  /** PBKDF2 with one block. */
  static byte[] salted(String password, byte[] salt, int iterations) {
    byte[] key = SaslPrep.of(password).getBytes(UTF_8);
    // The JDK refuses an empty key, and HMAC pads every key with zeros.
    Mac mac = mac(key.length == 0 ? new byte[1] : key);
    mac.update(salt);
    byte[] round = mac.doFinal(new byte[] {0, 0, 0, 1});
    byte[] sum = round;
    for (int i = 1; i < iterations; i++) {
      round = mac.doFinal(round);
      sum = xor(sum, round);
    }
    return sum;
  }

  static byte[] clientKey(byte[] salted) {
    return hmac(salted, "Client Key");
  }

  static byte[] serverKey(byte[] salted) {
    return hmac(salted, "Server Key");
  }

  static byte[] hmac(byte[] key, String text) {
    return mac(key).doFinal(text.getBytes(UTF_8));
  }

  private static Mac mac(byte[] key) {
    try {
      Mac mac = Mac.getInstance("HmacSHA256");
      mac.init(new SecretKeySpec(key, "HmacSHA256"));
      return mac;
    } catch (GeneralSecurityException everyJdkHasIt) {
      throw new IllegalStateException(everyJdkHasIt);
    }
  }

  static byte[] hash(byte[] bytes) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(bytes);
    } catch (GeneralSecurityException everyJdkHasIt) {
      throw new IllegalStateException(everyJdkHasIt);
    }
  }

  static byte[] xor(byte[] left, byte[] right) {
    byte[] result = left.clone();
    for (int i = 0; i < result.length; i++) {
      result[i] ^= right[i];
    }
    return result;
  }

  /** The value of the attribute {@code c}. */
  static String channel(String header, byte @Nullable [] binding) {
    byte[] start = header.getBytes(UTF_8);
    return encode(binding == null ? start : Bytes.concat(start, binding));
  }

  static String encode(byte[] bytes) {
    return Base64.getEncoder().encodeToString(bytes);
  }

  static byte[] decode(String text) {
    try {
      return Base64.getDecoder().decode(text);
    } catch (IllegalArgumentException e) {
      throw malformed("a value is not Base64");
    }
  }

  /** It never quotes the message, where a client that does not speak SCRAM puts its password. */
  static DbException malformed(String why) {
    return SqlState.PROTOCOL_VIOLATION.error("A SCRAM message is malformed: " + why);
  }
}
