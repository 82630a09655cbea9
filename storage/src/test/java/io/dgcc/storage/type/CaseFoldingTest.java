package io.dgcc.storage.type;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnJre;
import org.junit.jupiter.api.condition.JRE;

class CaseFoldingTest {
  @Test
  @EnabledOnJre(JRE.JAVA_17)
  void equalsTheTablesOfJdk17() {
    for (int c = 0; c <= Character.MAX_CODE_POINT; c++) {
      assertEquals(Character.toLowerCase(Character.toUpperCase(c)), CaseFolding.fold(c));
      String letter = Character.toString(c);
      assertEquals(letter.toUpperCase(Locale.ROOT), CaseFolding.upper(letter));
    }
  }

  @Test
  void laterPairsOfLettersStayDistinct() {
    assertNotEquals(0, CaseFolding.compare("\u2c2f", "\u2c5f"));
    assertNotEquals(0, CaseFolding.compare("\u0264", "\ua7cb"));
    assertEquals("A\u0264\u2c5f", CaseFolding.upper("a\u0264\u2c5f"));
  }

  @Test
  void ordersAsTheFoldedTextsThatIndexesHold() {
    int[] letters = {'a', 'A', 'b', 0xb5, 0x3bc, 0x130, 'i', 0xff21, 0xd801, 0x10400, 0x10428};
    Random random = new Random(1);
    for (int i = 0; i < 20_000; i++) {
      String a = text(letters, random);
      String b = text(letters, random);
      assertEquals(
          Integer.signum(CaseFolding.fold(a).compareTo(CaseFolding.fold(b))),
          Integer.signum(CaseFolding.compare(a, b)),
          a + " and " + b);
    }
  }

  private static String text(int[] letters, Random random) {
    int[] chosen = random.ints(random.nextInt(4), 0, letters.length).map(i -> letters[i]).toArray();
    return new String(chosen, 0, chosen.length);
  }
}
