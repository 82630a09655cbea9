package io.dgcc.testsuite.transactions;

import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.base.Splitter;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** The table of lists that histories run on, and the ways to read it. */
public final class Lists {
  /** Each append changes {@code slot} and {@code label}, within a range that the key owns. */
  public static final String SCHEMA =
      """
      CREATE TABLE list (k INT PRIMARY KEY, alias INT UNIQUE, slot INT UNIQUE, label VARCHAR, plain INT, items VARCHAR);
      CREATE INDEX by_label ON list (label DESC, slot);
      CREATE PROCEDURE peek(IN low INT, IN high INT, OUT one VARCHAR, OUT other VARCHAR)
      READS SQL DATA BEGIN ATOMIC
        SELECT items INTO one FROM list WHERE k = low;
        SELECT items INTO other FROM list WHERE alias = -high;
      END;
      CREATE PROCEDURE push_peek(IN pushed INT, IN item INT, IN peeked INT, IN refuse BOOLEAN, OUT seen VARCHAR)
      MODIFIES SQL DATA BEGIN ATOMIC
        IF EXISTS (SELECT 1 FROM list WHERE k = pushed) THEN
          %s WHERE k = pushed;
        ELSE
          %s;
        END IF;
        SELECT items INTO seen FROM list WHERE k = peeked;
        IF refuse THEN SIGNAL SQLSTATE '45000'; END IF;
      END"""
          .formatted("UPDATE list " + change(), "INSERT INTO list " + row("'' || item"));

  /** A range of keys, and a condition and an order that give just its rows. */
  record Search(int first, int last, String where, String order) {
    static Search random(SplittableRandom random, int first) {
      int last = first + random.nextInt(3);
      String direction = random.nextBoolean() ? " DESC" : "";
      return switch (random.nextInt(first == last ? 7 : 5)) {
        case 0 -> new Search(first, last, between("k", first, last), "k" + direction);
        case 1 -> new Search(first, last, between("alias", -last, -first), "alias" + direction);
        case 2 ->
            new Search(
                first, last, between("slot", first * 100, last * 100 + 99), "slot" + direction);
        case 3 ->
            new Search(
                first,
                last,
                between("label", "'" + (1_000_000 + first) + "'", "'" + (1_000_000 + last) + "z'"),
                "label" + direction);
        case 4 -> new Search(first, last, between("plain", first, last), "plain" + direction);
        case 5 -> new Search(first, last, "k = " + first, "k");
        default -> new Search(first, last, "alias = " + -first, "alias");
      };
    }

    private static String between(String column, Object low, Object high) {
      return column + " BETWEEN " + low + " AND " + high;
    }

    String query() {
      return "SELECT k, items FROM list WHERE " + where + " ORDER BY " + order;
    }

    /**
     * A read of each key in the range, after a check that the rows are in it, once and in order.
     */
    List<History.Operation> reads(ResultSet rows) throws SQLException {
      Map<Integer, List<Integer>> found = new HashMap<>();
      int sign = order.startsWith("alias") == order.endsWith("DESC") ? 1 : -1;
      for (int previous = Integer.MIN_VALUE; rows.next(); previous = sign * rows.getInt(1)) {
        int key = rows.getInt(1);
        assertTrue(
            key >= first && key <= last && sign * key > previous, () -> this + " gave " + key);
        found.put(key, parse(rows.getString(2)));
      }
      return IntStream.rangeClosed(first, last)
          .<History.Operation>mapToObj(
              key -> new History.Read(key, found.getOrDefault(key, List.of())))
          .toList();
    }
  }

  private Lists() {}

  /** The SET clause that appends {@code item} to the list {@code pushed}. */
  static String change() {
    return "SET items = items || ' ' || item, slot = pushed * 100 + MOD(item, 100), label = (1000000 + pushed) || ' was given ' || item";
  }

  /** The columns and values of a new row for the list {@code pushed}. */
  static String row(String items) {
    return "(k, alias, slot, label, plain, items) VALUES (pushed, -pushed, pushed * 100, (1000000 + pushed) || ' is a new list', pushed, "
        + items
        + ")";
  }

  public static Map<Integer, List<Integer>> all(Connection connection) throws SQLException {
    Map<Integer, List<Integer>> lists = new HashMap<>();
    try (Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery("SELECT k, items FROM list")) {
      while (rows.next()) {
        lists.put(rows.getInt(1), parse(rows.getString(2)));
      }
    }
    return lists;
  }

  static List<Integer> parse(String items) {
    return items == null
        ? List.of()
        : Splitter.on(' ').splitToStream(items).map(Integer::valueOf).toList();
  }
}
