package io.dgcc.testsuite.h2scripts;

import io.dgcc.testsuite.oracle.Outcome;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Runs one script on H2 and on dgcc. Once dgcc has refused a change, a second H2, the twin, goes on
 * without what dgcc refuses. A difference that the twin shares is only in the wake of a refusal.
 */
final class SideBySide implements AutoCloseable {
  /** The scripts expect a database named SCRIPT. */
  private static final String H2 = "jdbc:h2:mem:%s:script;QUERY_TIMEOUT=10000";

  private static final Pattern READS =
      Pattern.compile(
          "(?is)^[\\s(]*(SELECT|VALUES|TABLE|CALL|EXPLAIN|SCRIPT|HELP|SHOW)\\b(?!.*(NEXT ?VAL|(FINAL|NEW|OLD) TABLE))");
  private static final Pattern WORD = Pattern.compile("[@\\w]+");
  private static final Pattern DROPS = Verdict.words("^DROP");
  private static final Pattern SETS = Verdict.words("^SET");
  private static final Pattern NAMED =
      Pattern.compile(
          "(?i)\\b(?:TABLE|INTO|FROM|UPDATE|VIEW|DOMAIN|TYPE|ALIAS|SEQUENCE|SCHEMA|CONSTANT|SYNONYM|INDEX|USER|ROLE|TRIGGER)"
              + "\\s+(?:IF (?:NOT )?EXISTS )?([@\\w]+)");

  private final String file;
  private final Connection h2 = DriverManager.getConnection(H2.formatted("first"));
  private final Connection dgcc = DriverManager.getConnection("jdbc:dgcc:mem:");
  private final List<Step> changes = new ArrayList<>();
  private final List<Finding> refusedChanges = new ArrayList<>();

  /** The changes that only dgcc made, by the name of their object, until that is dropped. */
  private final Map<String, Finding> extraChanges = new HashMap<>();

  private @Nullable Connection twin;

  SideBySide(String file) throws SQLException {
    this.file = file;
  }

  Finding run(Step step) throws SQLException {
    Outcome wanted = step.run(h2);
    Outcome found = onDgcc(step);
    Verdict verdict = Verdict.of(step, wanted, found);
    boolean reads = step.has(READS);
    if (twin != null
        && !Verdict.isUnsupported(found)
        && !(reads && verdict == Verdict.AGREES)
        && twinAgrees(twin, step, found, reads)
        && verdict != Verdict.AGREES) {
      return new Finding(file, step, wanted, found, Verdict.WAKE, causeOf(step));
    }
    Finding finding = new Finding(file, step, wanted, found, verdict, null);
    Finding extra =
        words(step).stream()
            .map(extraChanges::get)
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null);
    if (step.has(DROPS) && !found.failed()) {
      extraChanges.keySet().removeAll(words(step));
    } else if (!reads && verdict == Verdict.ACCEPTED) {
      objectOf(step).ifPresent(name -> extraChanges.putIfAbsent(name, finding));
    }
    if (!reads && found.failed() && !wanted.failed()) {
      refusedChanges.add(finding);
      startTwin();
    } else if (!reads) {
      changes.add(step);
    }
    return extra == null
            || verdict == Verdict.AGREES
            || verdict == Verdict.OWN_TEXT
            || Verdict.isUnsupported(found)
        ? finding
        : new Finding(file, step, wanted, found, Verdict.AFTER_ACCEPTED, extra);
  }

  private static List<String> words(Step step) {
    return WORD.matcher(step.sql().toUpperCase(Locale.ROOT))
        .results()
        .map(MatchResult::group)
        .toList();
  }

  private static Optional<String> objectOf(Step step) {
    return NAMED
        .matcher(step.sql().toUpperCase(Locale.ROOT))
        .results()
        .map(name -> name.group(1))
        .findFirst();
  }

  private Outcome onDgcc(Step step) {
    try {
      return step.run(dgcc);
    } catch (RuntimeException | AssertionError crash) {
      return new Outcome("error crash", List.of(), crash.toString());
    }
  }

  private void startTwin() throws SQLException {
    if (twin == null) {
      twin = DriverManager.getConnection(H2.formatted("twin"));
      for (Step change : changes) {
        change.run(twin);
      }
    }
  }

  /** Runs a statement on the twin, and takes it back if dgcc refused it. */
  private static boolean twinAgrees(Connection twin, Step step, Outcome found, boolean reads)
      throws SQLException {
    if (reads || !found.failed()) {
      return step.run(twin).text().equals(found.text());
    } else if (step.has(SETS)) {
      return false;
    }
    List<String> restore = new ArrayList<>(List.of("DROP ALL OBJECTS"));
    try (Statement statement = twin.createStatement();
        ResultSet lines = statement.executeQuery("SCRIPT NOSETTINGS")) {
      while (lines.next()) {
        restore.add(lines.getString(1));
      }
    }
    Outcome outcome = step.run(twin);
    if (!outcome.failed()) {
      restore.forEach(sql -> Outcome.of(twin, sql));
    }
    return outcome.text().equals(found.text());
  }

  /** A guess: the last refusal of something that the statement names, or else the last of all. */
  private Finding causeOf(Step step) {
    List<String> words = words(step);
    for (int i = refusedChanges.size() - 1; i >= 0; i--) {
      Finding refusal = refusedChanges.get(i);
      if (objectOf(refusal.step()).filter(words::contains).isPresent()) {
        return refusal;
      }
    }
    return refusedChanges.get(refusedChanges.size() - 1);
  }

  @Override
  public void close() throws SQLException {
    h2.close();
    dgcc.close();
    if (twin != null) {
      twin.close();
    }
  }
}
