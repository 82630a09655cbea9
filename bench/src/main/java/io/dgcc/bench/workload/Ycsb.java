package io.dgcc.bench.workload;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Types;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/**
 * The paper's YCSB: 16 operations a call on rows of ten 100-byte fields. An operation reads or
 * replaces one field; a write also counts itself in the row, so that a lost one shows.
 *
 * @param theta the Zipf skew of the keys, below 1
 * @param writeShare the fraction of operations that write
 */
public record Ycsb(int rows, double theta, double writeShare) implements Workload {
  private static final int OPERATIONS = 16;
  private static final int FIELDS = 10;
  private static final int FIELD_LENGTH = 100;

  /** Clients share these, since each is as long as the table. */
  private static final Map<Ycsb, Zipf> KEYS = new ConcurrentHashMap<>();

  @Override
  public String name() {
    return "ycsb";
  }

  @Override
  public String script() {
    return """
        CREATE TABLE usertable (
          id INTEGER PRIMARY KEY, write_count INTEGER NOT NULL,
          field0 VARCHAR(100), field1 VARCHAR(100), field2 VARCHAR(100), field3 VARCHAR(100),
          field4 VARCHAR(100), field5 VARCHAR(100), field6 VARCHAR(100), field7 VARCHAR(100),
          field8 VARCHAR(100), field9 VARCHAR(100));
        CREATE PROCEDURE ycsb(
          IN ids INT ARRAY, IN writes INT ARRAY, IN payload VARCHAR(100), OUT length_read INT)
        MODIFIES SQL DATA
        BEGIN ATOMIC
          DECLARE n INT DEFAULT 1;
          DECLARE total INT DEFAULT 0;
          DECLARE k INT;
          DECLARE seen VARCHAR(100);
          WHILE n <= CARDINALITY(ids) DO
            SET k = ids[n];
            IF writes[n] = 1 THEN
              UPDATE usertable SET field0 = payload, write_count = write_count + 1 WHERE id = k;
            ELSE
              SELECT field0 INTO seen FROM usertable WHERE id = k;
              SET total = total + CHAR_LENGTH(seen);
            END IF;
            SET n = n + 1;
          END WHILE;
          SET length_read = total;
        END;
        """;
  }

  @Override
  public List<Signature> signatures() {
    return List.of(new Signature("ycsb", 3, List.of(Types.INTEGER), false));
  }

  @Override
  public void fill(Connection connection) throws SQLException {
    Dice dice = new Dice(2);
    try (Inserter table = new Inserter(connection, "usertable", 2 + FIELDS)) {
      for (int id = 0; id < rows; id++) {
        Object[] row = new Object[2 + FIELDS];
        row[0] = id;
        row[1] = 0;
        for (int i = 2; i < row.length; i++) {
          row[i] = dice.text(FIELD_LENGTH, FIELD_LENGTH);
        }
        table.add(row);
      }
    }
  }

  @Override
  public Supplier<Request> requests(long seed) {
    Dice dice = new Dice(seed);
    Zipf zipf = KEYS.computeIfAbsent(this, unused -> new Zipf(rows, theta));
    return () -> {
      int[] ids = new int[OPERATIONS];
      int[] writes = new int[OPERATIONS];
      int written = 0;
      for (int n = 0; n < OPERATIONS; n++) {
        ids[n] = zipf.key(dice);
        writes[n] = dice.fraction() < writeShare ? 1 : 0;
        written += writes[n];
      }
      return new Request(0, written, ids, writes, dice.text(FIELD_LENGTH, FIELD_LENGTH));
    };
  }

  @Override
  public List<Object> interact(Statements sql, Request request) throws SQLException {
    int[] ids = request.integers(0);
    int[] writes = request.integers(1);
    int total = 0;
    for (int n = 0; n < ids.length; n++) {
      if (writes[n] == 1) {
        sql.update(
            "UPDATE usertable SET field0 = ?, write_count = write_count + 1 WHERE id = ?",
            request.arguments()[2],
            ids[n]);
      } else {
        total +=
            ((String) sql.query("SELECT field0 FROM usertable WHERE id = ?", ids[n]).get(0))
                .length();
      }
    }
    return List.of(total);
  }

  @Override
  public void check(Statements sql, Tally committed) throws SQLException {
    sql.expect(rows, "SELECT COUNT(*) FROM usertable WHERE LENGTH(field0) = " + FIELD_LENGTH);
    sql.expect(committed.of(0), "SELECT SUM(write_count) FROM usertable");
  }
}
