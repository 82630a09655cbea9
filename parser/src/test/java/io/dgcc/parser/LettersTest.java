package io.dgcc.parser;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnJre;
import org.junit.jupiter.api.condition.JRE;

class LettersTest {
  @Test
  @EnabledOnJre(JRE.JAVA_17)
  void whatJdk17KnowsIsReadAsThere() {
    for (int c = 0; c <= Character.MAX_CODE_POINT; c++) {
      if (Character.isDefined(c)) {
        String letter = Character.toString(c);
        assertEquals(Character.isJavaIdentifierStart(c), Letters.startsName(c), letter);
        assertEquals(Character.isJavaIdentifierPart(c), Letters.continuesName(c), letter);
        assertEquals(letter.toUpperCase(Locale.ROOT), Letters.upper(letter));
      } else {
        boolean neverACharacter = (c & 0xfffe) == 0xfffe || (c >= 0xfdd0 && c <= 0xfdef);
        assertEquals(!neverACharacter, Letters.startsName(c));
      }
    }
  }

  @Test
  void laterLettersAreReadAlikeOnEveryJdk() {
    assertTrue(Letters.startsName(0x2c5f) && Letters.continuesName(0x16ac1));
    assertEquals("SS\u2c2f\u0264\u019b", Letters.upper("\u00df\u2c5f\u0264\u019b"));
    assertEquals(Character.toString(0x10595), Letters.upper(Character.toString(0x105bc)));
  }
}
