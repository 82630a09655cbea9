package io.dgcc.testsuite.h2scripts;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;

/** The findings of a run, as text. */
final class Report {
  private static final int WIDTH = 300;

  private final List<Finding> findings;
  private final List<String> lines = new ArrayList<>();

  Report(List<Finding> findings) {
    this.findings = findings;
  }

  String summary() {
    List<String> summary = new ArrayList<>();
    summary.add("All statements: " + share(findings));
    summary.add(
        "Without geometry and Java code: "
            + share(findings.stream().filter(f -> !f.unwanted()).toList()));
    summary.add(
        "Also without plans, scripts and what differs only in the wake of a refusal: "
            + share(
                findings.stream()
                    .filter(
                        f ->
                            !f.unwanted()
                                && f.verdict() != Verdict.OWN_TEXT
                                && f.verdict() != Verdict.WAKE)
                    .toList()));
    for (Verdict verdict : Verdict.values()) {
      summary.add("%6d %s".formatted(with(verdict).size(), verdict.title));
    }
    return String.join("\n", summary);
  }

  List<String> details() {
    lines.add(summary());
    causes();
    lines.add("\n== statements that do not agree, by file");
    ranked(findings.stream().filter(f -> f.verdict() != Verdict.AGREES).toList(), Finding::file)
        .forEach(file -> lines.add("%6d %s".formatted(file.getValue(), file.getKey())));
    for (Verdict verdict : Verdict.values()) {
      if (verdict != Verdict.AGREES) {
        list(verdict.name(), verdict.title, with(verdict));
      }
    }
    list(
        "TYPES",
        "the same rows, under other type names",
        with(Verdict.AGREES).stream().filter(f -> !f.h2().matches(f.dgcc())).toList());
    return lines;
  }

  private void causes() {
    lines.add(
        "\n== dgcc's refusals by cause: statements in all, and how many of them only in its wake");
    List<Finding> refusals =
        findings.stream()
            .filter(
                f ->
                    f.verdict() == Verdict.WAKE
                        || (f.verdict() != Verdict.AGREES
                            && f.cause() == null
                            && f.dgcc().failed()))
            .toList();
    Function<Finding, String> reason = f -> Objects.requireNonNullElse(f.cause(), f).reason();
    Map<String, Long> wakes = with(Verdict.WAKE).stream().collect(groupingBy(reason, counting()));
    for (Map.Entry<String, Long> cause : ranked(refusals, reason)) {
      lines.add(
          "%6d %5d %s"
              .formatted(
                  cause.getValue(), wakes.getOrDefault(cause.getKey(), 0L), cut(cause.getKey())));
    }
  }

  /**
   * One line for each statement, so that the report can be searched by verdict, file or message.
   */
  private void list(String tag, String title, List<Finding> listed) {
    lines.add("\n== " + title);
    for (Finding f : listed) {
      lines.add(
          "%s %s %s ## H2: %s ## dgcc: %s%s"
              .formatted(
                  tag,
                  f.place(),
                  cut(f.step()),
                  cut(f.h2()),
                  cut(f.dgcc()),
                  f.cause() == null ? "" : " ## after " + f.cause().place()));
    }
  }

  private List<Finding> with(Verdict verdict) {
    return findings.stream().filter(f -> f.verdict() == verdict).toList();
  }

  private static List<Map.Entry<String, Long>> ranked(
      List<Finding> findings, Function<Finding, String> key) {
    return findings.stream().collect(groupingBy(key, TreeMap::new, counting())).entrySet().stream()
        .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
        .toList();
  }

  private static String share(List<Finding> findings) {
    long agreeing = findings.stream().filter(f -> f.verdict() == Verdict.AGREES).count();
    return String.format(
        Locale.ROOT,
        "%d of %d agree (%.1f%%)",
        agreeing,
        findings.size(),
        100.0 * agreeing / findings.size());
  }

  private static String cut(Object value) {
    String text = value.toString().replaceAll("\\p{Cntrl}|\\p{Cs}", " ");
    return text.length() > WIDTH ? text.substring(0, WIDTH) + "..." : text;
  }
}
