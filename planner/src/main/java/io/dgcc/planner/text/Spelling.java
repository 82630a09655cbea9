package io.dgcc.planner.text;

import com.google.common.collect.Iterables;
import io.dgcc.storage.persistent.Register;
import io.dgcc.storage.schema.QualifiedName;
import java.util.Locale;

/** Suggestions for names that were not found. */
public final class Spelling {
  private static final int MOST_EDITS = 2;
  private static final int MOST_CANDIDATES = 256;

  private Spelling() {}

  /** The names worth comparing with one that is missing: of very many, some that start alike. */
  public static Iterable<QualifiedName> candidates(
      String wanted, Register<QualifiedName, ?> known) {
    return known.size() <= MOST_CANDIDATES
        ? known.keySet()
        : Iterables.limit(
            known.keysFrom(QualifiedName.first(wanted.substring(0, wanted.length() / 2))),
            MOST_CANDIDATES);
  }

  /** The end of a message that suggests the nearest known name; empty if none is near. */
  public static String hint(String wanted, Iterable<String> known) {
    String upper = wanted.toUpperCase(Locale.ROOT);
    int least = Math.min(MOST_EDITS, (upper.length() + 1) / 3) + 1;
    String nearest = null;
    for (String name : known) {
      if (!name.equals(wanted) && Math.abs(name.length() - upper.length()) < least) {
        int edits = edits(upper, name.toUpperCase(Locale.ROOT));
        if (edits < least) {
          least = edits;
          nearest = name;
        }
      }
    }
    return nearest == null ? "" : "; did you mean \"" + nearest + "\"?";
  }

  /** Insertions, deletions, replacements and swaps of neighbours. */
  private static int edits(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int replaced = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(replaced, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}
