package io.dgcc.session.login;

import java.security.MessageDigest;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The server's side of one exchange. A message that breaks the rules fails with 08P01. */
public final class ScramServer {
  private static final Pattern FIRST =
      Pattern.compile("((?:n|y|p=[^,]*+),,)(n=[^,]*+,r=([!-+\\--~]++)(?:,.*+)?)");
  private static final Pattern LAST = Pattern.compile("(c=([^,]*+),r=([^,]*+)(?:,.*)?),p=([^,]*+)");

  private final Verifier verifier;
  private final String channel;
  private final String nonce;
  private final String challenge;
  private final String transcript;

  /**
   * Begins with the client's first message.
   *
   * @param binding the {@link Scram#binding} of the server's certificate, if the client was offered
   *     {@link Scram#BOUND_MECHANISM}
   */
  public ScramServer(Verifier verifier, byte @Nullable [] binding, String mechanism, String first) {
    boolean bound = binding != null && mechanism.equals(Scram.BOUND_MECHANISM);
    if (!bound && !mechanism.equals(Scram.MECHANISM)) {
      throw Scram.malformed("it names a mechanism that was not offered");
    }
    Matcher parts = FIRST.matcher(first);
    if (!parts.matches()) {
      throw Scram.malformed("the first must be a header, a user and a nonce");
    }
    String header = parts.group(1);
    // "y" says that the client could bind and saw no offer, so somebody has removed the offer.
    if (bound
        ? !header.equals(Scram.BOUND_HEADER)
        : header.startsWith("p") || (header.startsWith("y") && binding != null)) {
      throw Scram.malformed("its channel binding does not fit the mechanism");
    }
    this.verifier = verifier;
    channel = Scram.channel(header, bound ? binding : null);
    nonce = parts.group(3) + Scram.nonce();
    challenge = "r=" + nonce + ",s=" + Scram.encode(verifier.salt) + ",i=" + verifier.iterations;
    transcript = parts.group(2) + "," + challenge + ",";
  }

  /** The server's first message. */
  public String challenge() {
    return challenge;
  }

  /** The server's last message, or null if the client's does not prove the password. */
  public @Nullable String conclude(String last) {
    Matcher parts = LAST.matcher(last);
    if (!parts.matches()) {
      throw Scram.malformed("the last must be a channel binding, a nonce and a proof");
    } else if (!parts.group(2).equals(channel) || !parts.group(3).equals(nonce)) {
      throw Scram.malformed("its channel binding or nonce is not that of this exchange");
    }
    byte[] proof = Scram.decode(parts.group(4));
    if (proof.length != Scram.KEY_BYTES) {
      throw Scram.malformed("its proof has the wrong length");
    }
    String signed = transcript + parts.group(1);
    byte[] clientKey = Scram.xor(proof, Scram.hmac(verifier.storedKey, signed));
    return MessageDigest.isEqual(Scram.hash(clientKey), verifier.storedKey)
        ? "v=" + Scram.encode(Scram.hmac(verifier.serverKey, signed))
        : null;
  }
}
