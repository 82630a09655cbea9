package io.dgcc.storage.value;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import org.jspecify.annotations.Nullable;

/** The one-byte form of a string, which most strings have. */
public final class Latin1 {
  private Latin1() {}

  /** One byte for each character, or null if some character needs two. */
  public static byte @Nullable [] encode(String text) {
    int all = 0;
    for (int i = 0; i < text.length(); i++) {
      all |= text.charAt(i);
    }
    return all <= 0xFF ? text.getBytes(ISO_8859_1) : null;
  }
}
