package io.dgcc.cli.output;

import java.util.regex.Pattern;

/** The words with which people and spreadsheets start a row of totals. */
public final class TotalsLabel {
  private static final int LONGEST_LABEL = 20;
  private static final String WORD =
      "(?iu)(?:(?:grand |sub[- ]?|overall )?total(?:s|es|e|t)?(?: g[eé]n[eé]ral)?|totaal|sum|summ[ae]|somme"
          + "|suma|gesamt(?:summe|ergebnis)?|insgesamt|ergebnis|razem|итого|всего|合計|合计|总计|합계)";
  private static final Pattern WHOLE = Pattern.compile(WORD + " ?:?");
  private static final Pattern START = Pattern.compile(WORD + "(?![\\p{L}\\d])");

  private TotalsLabel() {}

  public static boolean is(String text) {
    return text.length() <= LONGEST_LABEL && WHOLE.matcher(text).matches();
  }

  /** Whether the text starts with such a word, as "Total 2024" does. */
  public static boolean starts(String text) {
    return START.matcher(text).lookingAt();
  }
}
