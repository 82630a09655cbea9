package io.dgcc.testsuite.h2scripts;

import com.google.common.base.Splitter;
import com.google.common.collect.HashMultiset;
import io.dgcc.testsuite.oracle.Outcome;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How dgcc's outcome of a statement compares with H2's. Only the first counts as agreement. */
enum Verdict {
  AGREES("agree"),
  WRONG("wrong results: both succeed, and differ"),
  MISFILED("accepted by H2, refused with a state other than 0A000"),
  REFUSED("accepted by H2, refused with 0A000"),
  OTHER_ERROR("refused by both, with different states"),
  ACCEPTED("refused by H2, accepted by dgcc"),
  OTHER_ORDER(
      "the same rows in another order, which may be that of ties, or an unordered array in another"),
  UNDETERMINED("results that differ in statements that ask for chance, the clock or the product"),
  GENERATED_NAMES("results that differ only in generated names"),
  OWN_TEXT("plans, scripts and help, whose text is each product's own"),
  AFTER_ACCEPTED(
      "differences that name an object which dgcc changed and H2 refused to, so perhaps in that wake"),
  WAKE("as H2 would answer, had it refused what dgcc refused");

  private static final Pattern TEXTS = words("^(EXPLAIN|SCRIPT|HELP)");
  private static final Pattern CHANCE =
      words(
          "RAND|RANDOM|SECURE_RAND|RANDOM_UUID|UUID\\s*\\(\\s*\\d?|NOW|SYSDATE|(CURRENT_|LOCAL)TIME(STAMP)?"
              + "|CURRENT_CATALOG|DATABASE|H2VERSION|SESSION_ID|MEMORY_(FREE|USED)");
  private static final Pattern COLLECTS = words("ARRAY_AGG\\(\\w+\\)");
  private static final Pattern GENERATED =
      Pattern.compile(
          "\\b(CONSTRAINT|PRIMARY_KEY|INDEX|SYSTEM_SEQUENCE|SCRIPT|DGCC)(_\\w+)?\\b|\\b\\w+_INDEX(_\\w+)?\\b");

  final String title;

  Verdict(String title) {
    this.title = title;
  }

  static Pattern words(String choices) {
    return Pattern.compile("\\b(" + choices + ")(?!\\w)", Pattern.CASE_INSENSITIVE);
  }

  static Verdict of(Step step, Outcome h2, Outcome dgcc) {
    if (h2.text().equals(dgcc.text())) {
      return AGREES;
    } else if (h2.failed()) {
      return dgcc.failed() ? OTHER_ERROR : ACCEPTED;
    } else if (dgcc.failed()) {
      return isUnsupported(dgcc) ? REFUSED : MISFILED;
    } else if (step.has(TEXTS)) {
      return OWN_TEXT;
    } else if (HashMultiset.create(rows(h2.text()))
        .equals(HashMultiset.create(rows(dgcc.text())))) {
      return OTHER_ORDER;
    } else if (step.has(COLLECTS) && sortedArrays(h2).equals(sortedArrays(dgcc))) {
      return OTHER_ORDER;
    } else if (withoutNames(h2).equals(withoutNames(dgcc))) {
      return GENERATED_NAMES;
    }
    return step.has(CHANCE) ? UNDETERMINED : WRONG;
  }

  static boolean isUnsupported(Outcome outcome) {
    return outcome.text().equals("error 0A000");
  }

  private static List<String> withoutNames(Outcome outcome) {
    return rows(GENERATED.matcher(outcome.text()).replaceAll("?")).stream().sorted().toList();
  }

  private static String sortedArrays(Outcome outcome) {
    return Pattern.compile("\\[([^]]*)]")
        .matcher(outcome.text())
        .replaceAll(
            array ->
                Matcher.quoteReplacement(
                    Splitter.on(", ").splitToStream(array.group(1)).sorted().toList().toString()));
  }

  private static List<String> rows(String text) {
    return Splitter.on("; ").splitToList(text);
  }
}
