package io.dgcc.server.dialect;

/**
 * One token of a client's text.
 *
 * @param value a word or a name as dgcc stores it, a string with its escapes undone, or else the
 *     token's text
 * @param start where it starts in the client's whole text
 */
public record PgToken(Kind kind, String value, int start, int end) {
  /** The kinds of token. */
  public enum Kind {
    WORD,
    /** A name in double quotes, or one with letters beyond ASCII, which cannot be a key word. */
    NAME,
    STRING,
    /** A number or a string of bits. */
    NUMBER,
    PARAMETER,
    SYMBOL,
    /** A quote or comment that never closes, or a bad escape. The value says which. */
    UNCLOSED
  }

  /** Whether this is a symbol, or a word that is given in upper case. */
  public boolean is(String word) {
    return (kind == Kind.WORD || kind == Kind.SYMBOL) && value.equals(word);
  }
}
