package io.dgcc.session.login;

import com.google.common.base.CharMatcher;
import java.net.IDN;
import java.text.Normalizer;
import java.util.regex.Pattern;

/**
 * Gives the spellings of a password one form (RFC 4013). A password that the profile forbids stays
 * as it is, which is what PostgreSQL's clients do.
 */
final class SaslPrep {
  private static final Pattern SPACE =
      Pattern.compile("[\\x{A0}\\x{1680}\\x{2000}-\\x{200B}\\x{202F}\\x{205F}\\x{3000}]");
  private static final Pattern INVISIBLE =
      Pattern.compile(
          "[\\x{AD}\\x{34F}\\x{1806}\\x{180B}-\\x{180D}\\x{200C}\\x{200D}\\x{2060}\\x{FE00}-\\x{FE0F}\\x{FEFF}]");

  private SaslPrep() {}

  static String of(String password) {
    if (CharMatcher.ascii().matchesAllOf(password)) {
      return password;
    }
    String mapped = INVISIBLE.matcher(SPACE.matcher(password).replaceAll(" ")).replaceAll("");
    return !mapped.isEmpty()
            && mapped.codePoints().allMatch(SaslPrep::isAllowed)
            && hasOneDirection(mapped)
        ? Normalizer.normalize(mapped, Normalizer.Form.NFKC)
        : password;
  }

  /** Domain names forbid the same characters, so the JDK has the tables of Unicode 3.2 for them. */
  private static boolean isAllowed(int character) {
    if (character < 0x80) {
      return !Character.isISOControl(character);
    }
    String neighbour = isRightToLeft(character) ? "\u05D0" : "a";
    try {
      return !IDN.toASCII(neighbour + Character.toString(character) + neighbour).isEmpty();
    } catch (IllegalArgumentException forbiddenOrUnassigned) {
      return false;
    }
  }

  private static boolean hasOneDirection(String text) {
    return text.codePoints().noneMatch(SaslPrep::isRightToLeft)
        || (isRightToLeft(text.codePointAt(0))
            && isRightToLeft(text.codePointBefore(text.length()))
            && text.codePoints()
                .noneMatch(
                    each ->
                        Character.getDirectionality(each)
                            == Character.DIRECTIONALITY_LEFT_TO_RIGHT));
  }

  private static boolean isRightToLeft(int character) {
    byte direction = Character.getDirectionality(character);
    return direction == Character.DIRECTIONALITY_RIGHT_TO_LEFT
        || direction == Character.DIRECTIONALITY_RIGHT_TO_LEFT_ARABIC;
  }
}
