package io.dgcc.session.login;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dgcc.storage.error.SqlState;
import java.security.MessageDigest;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The client's side of one exchange: {@link #first}, {@link #prove} and {@link #verify}, in this
 * order.
 */
public final class ScramClient {
  private static final Pattern CHALLENGE =
      Pattern.compile("r=([^,]++),s=([^,]++),i=([1-9]\\d{0,6})(?:,.*+)?");

  private final String password;
  private final byte @Nullable [] binding;
  private final String nonce = Scram.nonce();
  private @Nullable String signature;

  /**
   * Begins an exchange.
   *
   * @param binding the {@link Scram#binding} of the server's certificate, if it offers {@link
   *     Scram#BOUND_MECHANISM}
   */
  public ScramClient(String password, byte @Nullable [] binding) {
    this.password = password;
    this.binding = binding;
  }

  public String mechanism() {
    return binding == null ? Scram.MECHANISM : Scram.BOUND_MECHANISM;
  }

  /** The first message. It names no user, since the start-up message has. */
  public String first() {
    return header() + bare();
  }

  private String header() {
    return binding == null ? "n,," : Scram.BOUND_HEADER;
  }

  private String bare() {
    return "n=,r=" + nonce;
  }

  /** The answer to the server's first message. */
  public String prove(String challenge) {
    Matcher parts = CHALLENGE.matcher(challenge);
    if (!parts.matches()
        || !parts.group(1).startsWith(nonce)
        || Integer.parseInt(parts.group(3)) > Scram.MOST_ITERATIONS) {
      throw Scram.malformed("the server's first must be this exchange's nonce, a salt and a count");
    }
    byte[] salted =
        Scram.salted(password, Scram.decode(parts.group(2)), Integer.parseInt(parts.group(3)));
    String unproven = "c=" + Scram.channel(header(), binding) + ",r=" + parts.group(1);
    String signed = bare() + "," + challenge + "," + unproven;
    byte[] key = Scram.clientKey(salted);
    signature = "v=" + Scram.encode(Scram.hmac(Scram.serverKey(salted), signed));
    return unproven + ",p=" + Scram.encode(Scram.xor(key, Scram.hmac(Scram.hash(key), signed)));
  }

  /** Throws unless the server's last message shows that it has the password's verifier. */
  public void verify(String last) {
    if (signature == null
        || !MessageDigest.isEqual(signature.getBytes(UTF_8), last.getBytes(UTF_8))) {
      throw SqlState.CANNOT_CONNECT.error("The server could not prove that it knows this user");
    }
  }
}
