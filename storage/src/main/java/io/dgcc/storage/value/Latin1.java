package io.dgcc.storage.value;

/** The one-byte form of a string, which most strings have. */
public final class Latin1 {
  private Latin1() {}

  /**
   * Whether every character fits in a byte. For a string that the JVM holds so, the loop folds
   * away, unless the process has called {@code charAt} on wider strings, as {@code
   * CharMatcher.whitespace} does.
   */
  public static boolean covers(String text) {
    int all = 0;
    for (int i = 0; i < text.length(); i++) {
      all |= text.charAt(i) >>> Byte.SIZE;
    }
    return all == 0;
  }

  /** Copies text that Latin-1 {@link #covers}. */
  @SuppressWarnings(
      "deprecation") // It drops high bytes, of which there are none, and allocates nothing.
  public static void copy(String text, byte[] target, int offset) {
    text.getBytes(0, text.length(), target, offset);
  }

  @SuppressWarnings(
      "deprecation") // Unlike the constructor that takes a charset, it is small enough to inline.
  public static String decode(byte[] source, int offset, int length) {
    return new String(source, 0, offset, length);
  }
}
