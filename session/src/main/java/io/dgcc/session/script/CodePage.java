package io.dgcc.session.script;

import com.google.common.base.Utf8;
import com.google.common.io.ByteSource;
import io.dgcc.storage.type.Literals;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.regex.Pattern;

/**
 * Judges whether bytes that are not UTF-8 are Windows-1252, as Excel and Notepad save Western
 * languages. Nearly any bytes decode as that, so the test is whether the words look like words:
 * other code pages give runs of accents, and signs or capitals in the middle of a word.
 */
final class CodePage {
  static final Charset WESTERN = Charset.forName("windows-1252");

  private static final int LONGEST_WORD_BYTES = 64;
  private static final int WORDS_PER_ODD_WORD = 10;

  private static final String ACCENTED = "[\\p{L}&&\\P{ASCII}]";

  /** Signs that may follow the last letter of a word. */
  private static final String CLOSING = "‘’“”«»–—…•®™°\u00A0\u00AD";

  private static final Pattern ODD =
      Pattern.compile(
          String.join(
              "|",
              "[\\P{ASCII}&&[^€‘’“”–—…•\u00A0]]{4}",
              "(?<!\\p{L})" + ACCENTED + "{3}(?!\\p{L})",
              "\\p{L}[\\P{ASCII}&&\\P{L}&&[^´·×" + CLOSING + "]]\\p{L}",
              "[\\p{Ll}&&[^µ]][\\p{Lu}&&\\P{ASCII}]",
              "[ƒ¤¦¨¬¯¸ˆ˜Ÿ]\\p{Ll}|\\p{L}[ƒ¤¦¨¬¯¸ˆ˜¿¡¹‚„]"));

  /** What UTF-8's characters look like here, but for an accented letter that closes a word. */
  private static final Pattern UTF_8;

  static {
    String next = "[\\P{ASCII}&&[^À-ÿ]]";
    UTF_8 =
        Pattern.compile(
            "[ÂÃ]%1$s|â%1$s{2}|(?!.[%2$s])[Ä-ß]%1$s|(?!.[%2$s]{2})[à-ï]%1$s{2}|[ð-ô]%1$s{3}"
                .formatted(next, CLOSING));
  }

  private final byte[] word = new byte[LONGEST_WORD_BYTES];
  private int length;
  private boolean ascii = true;
  private long words;
  private long oddWords;
  private long utf8Words;
  private long otherWords;
  private boolean impossible;
  private byte[] sample = {};

  private CodePage() {}

  static CodePage survey(ByteSource bytes) throws IOException {
    CodePage survey = new CodePage();
    byte[] buffer = new byte[1 << 16];
    try (InputStream in = bytes.openStream()) {
      for (int count; (count = in.read(buffer)) >= 0; ) {
        for (int i = 0; i < count; i++) {
          survey.take(buffer[i]);
        }
      }
    }
    survey.endWord();
    return survey;
  }

  private void take(byte next) {
    impossible |= next == 0;
    // No code page puts a byte below @ inside a character of two bytes.
    boolean separates = next >= 0 && next < '@';
    if (separates || length == word.length) {
      endWord();
    }
    if (!separates) {
      word[length++] = next;
      ascii &= next >= 0;
    }
  }

  private void endWord() {
    if (!ascii) {
      String text = new String(word, 0, length, WESTERN);
      boolean undefined = text.indexOf('\uFFFD') >= 0;
      boolean utf8 = Utf8.isWellFormed(word, 0, length) && UTF_8.matcher(text).find();
      boolean odd = undefined || ODD.matcher(text).find();
      if (words++ == 0 || (odd && oddWords == 0)) {
        sample = Arrays.copyOf(word, length);
      }
      impossible |= undefined;
      oddWords += odd ? 1 : 0;
      utf8Words += utf8 ? 1 : 0;
      otherWords += odd && !utf8 ? 1 : 0;
    }
    length = 0;
    ascii = true;
  }

  boolean isWestern() {
    return !impossible && utf8Words == 0 && oddWords * WORDS_PER_ODD_WORD <= words;
  }

  /** Whether part of the text is UTF-8, so that no one encoding reads all of it rightly. */
  boolean isPartlyUtf8() {
    return utf8Words > 0 && utf8Words >= otherWords;
  }

  /** A word that is not ASCII, as an encoding reads it. */
  String sample(Charset charset) {
    return Literals.excerpt(new String(sample, charset));
  }
}
