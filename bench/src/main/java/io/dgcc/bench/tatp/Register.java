package io.dgcc.bench.tatp;

import com.google.common.base.Strings;
import io.dgcc.bench.workload.Dice;
import io.dgcc.bench.workload.Inserter;
import io.dgcc.bench.workload.Statements;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * TATP's tables. A subscriber has one to four kinds of access and of facility, and a facility up to
 * three forwardings. Those counts follow from the subscriber's number, so a check can find them
 * again.
 */
final class Register {
  static final int KINDS = 4;
  static final int SHIFTS = 3;
  static final int SHIFT_HOURS = 8;

  /** A location's last digits are its subscriber's, so that one written to another's row shows. */
  private static final int MARK = 1_000;

  private Register() {}

  static String phone(int id) {
    return Strings.padStart(Integer.toString(id), 15, '0');
  }

  static int location(Dice dice, int id) {
    return dice.between(1, 2_000_000) * MARK + id % MARK;
  }

  /** The number of forwardings of each of a subscriber's facilities. */
  private static int[] forwardings(int id) {
    Dice dice = new Dice(-id);
    int[] counts = new int[dice.between(1, KINDS)];
    Arrays.setAll(counts, n -> dice.between(0, SHIFTS));
    return counts;
  }

  static void fill(Connection connection, int subscribers) throws SQLException {
    Dice dice = new Dice(6);
    try (Inserter subscriber = new Inserter(connection, "subscriber", 34);
        Inserter access = new Inserter(connection, "access_info", 6);
        Inserter facility = new Inserter(connection, "special_facility", 6);
        Inserter forwarding = new Inserter(connection, "call_forwarding", 5)) {
      for (int id = 1; id <= subscribers; id++) {
        subscriber.add(subscriber(dice, id));
        for (int n = dice.between(1, KINDS); n > 0; n--) {
          access.add(
              id,
              (id + n) % KINDS + 1,
              dice.between(0, 255),
              dice.between(0, 255),
              dice.text(3, 3),
              dice.text(5, 5));
        }
        int[] counts = forwardings(id);
        int firstKind = dice.between(1, KINDS);
        for (int n = 0; n < counts.length; n++) {
          int kind = (firstKind + n) % KINDS + 1;
          facility.add(
              id,
              kind,
              dice.percent(85) ? 1 : 0,
              dice.between(0, 255),
              dice.between(0, 255),
              dice.text(5, 5));
          int firstShift = dice.between(1, SHIFTS);
          for (int i = 0; i < counts[n]; i++) {
            int hour = (firstShift + i) % SHIFTS * SHIFT_HOURS;
            forwarding.add(
                id,
                kind,
                hour,
                hour + dice.between(1, SHIFT_HOURS),
                phone(dice.between(1, subscribers)));
          }
        }
      }
    }
  }

  private static Object[] subscriber(Dice dice, int id) {
    List<Object> row = new ArrayList<>(List.of(id, phone(id)));
    for (int most : new int[] {1, 15, 255}) {
      for (int n = 0; n < 10; n++) {
        row.add(dice.between(0, most));
      }
    }
    row.add(location(dice, id));
    row.add(location(dice, id));
    return row.toArray();
  }

  static void check(Statements sql, int subscribers, long addedForwardings) throws SQLException {
    long expected =
        addedForwardings
            + IntStream.rangeClosed(1, subscribers)
                .flatMap(id -> Arrays.stream(forwardings(id)))
                .sum();
    sql.expect(expected, "SELECT COUNT(*) FROM call_forwarding");
    sql.expect(
        expected,
        "SELECT COUNT(*) FROM call_forwarding cf JOIN special_facility sf ON sf.s_id = cf.s_id AND sf.sf_type = cf.sf_type");
    sql.expect(
        subscribers,
        "SELECT COUNT(*) FROM subscriber WHERE MOD(vlr_location - s_id, " + MARK + ") = 0");
  }
}
