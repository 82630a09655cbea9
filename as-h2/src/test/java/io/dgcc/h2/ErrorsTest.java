package io.dgcc.h2;

import static io.dgcc.h2.Oracle.agrees;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.lang.reflect.Field;
import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.h2.api.ErrorCode;
import org.h2.engine.Constants;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ErrorsTest {
  private static final String SCHEMA =
      """
      CREATE SCHEMA s;
      CREATE TABLE s.p (id INT PRIMARY KEY, n VARCHAR(30) NOT NULL, m INT, CONSTRAINT uk UNIQUE (n, m), CONSTRAINT ck CHECK (m > 0));
      CREATE TABLE c (id VARCHAR(5), p INT, u INT, CONSTRAINT pk PRIMARY KEY (id), CONSTRAINT fk FOREIGN KEY (p) REFERENCES s.p (id));
      CREATE UNIQUE INDEX ix ON c (u);
      INSERT INTO s.p VALUES (1, 'a', 1), (2, ') in X(Y) violates Z', 1);
      INSERT INTO c VALUES ('k', 1, 1)""";

  private interface Work {
    void run(Connection connection) throws SQLException;
  }

  private static SQLException failure(Oracle.Opener opener, Work work) throws SQLException {
    try (Connection connection = opener.open("jdbc:h2:mem:")) {
      connection.createStatement().execute(SCHEMA);
      return assertThrows(SQLException.class, () -> work.run(connection));
    }
  }

  private static List<Object> kind(SQLException e) {
    return List.of(e.getClass().getName(), e.getSQLState(), e.getErrorCode());
  }

  /** Leaves out H2's row numbers, and the digits that it adds to the name of an index. */
  private static String plain(SQLException e) {
    return e.getMessage()
        .replaceAll("(_INDEX|PRIMARY_KEY)_\\w+", "$1")
        .replaceAll("/\\*.*?\\*/ | (?=\\)\")", "");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "INSERT INTO s.p VALUES (3, 'a', 1)",
        "INSERT INTO s.p VALUES (3, ') in X(Y) violates Z', 1)",
        "INSERT INTO c VALUES ('k', 1, 2)",
        "INSERT INTO c VALUES ('l', 1, 1)",
        "INSERT INTO s.p VALUES (3, NULL, 1)",
        "UPDATE s.p SET m = 0",
        "UPDATE c SET p = 9",
        "UPDATE c SET id = 'too long'",
        "DELETE FROM s.p"
      })
  void aViolationIsWordedAsByH2(String sql) throws Exception {
    for (Work work :
        List.<Work>of(
            each -> each.createStatement().executeUpdate(sql),
            each -> each.prepareStatement(sql).execute())) {
      agrees(
          opener -> {
            SQLException e = failure(opener, work);
            SQLException lower =
                failure(
                    url -> opener.open(url + ";DATABASE_TO_LOWER=TRUE;DEFAULT_NULL_ORDERING=HIGH"),
                    work);
            return List.of(kind(e), plain(e), plain(lower).replace("_index", "_INDEX"));
          });
    }
  }

  @Test
  void otherFailuresHaveH2sClassesAndCodes() throws Exception {
    for (Work work :
        List.<Work>of(
            each -> each.prepareStatement("SELECT * FROM nowhere"),
            each -> each.createStatement().execute("SELECT nothing FROM c"),
            each -> each.createStatement().execute("CREATE TABLE c (i INT)"),
            each -> each.createStatement().executeQuery("SELECT 1 / (u - 1) FROM c"),
            each -> each.prepareCall("SELECT ?").executeQuery(),
            each -> each.prepareStatement("SELECT 1").setInt(1, 1),
            each -> each.createStatement().executeQuery("SELECT 1").findColumn("absent"),
            each -> {
              each.close();
              each.setReadOnly(true);
            })) {
      agrees(opener -> kind(failure(opener, work)));
    }
  }

  @Test
  void aBatchReportsEachFailure() throws Exception {
    agrees(
        opener -> {
          SQLException e =
              failure(
                  opener,
                  connection -> {
                    PreparedStatement insert =
                        connection.prepareStatement("INSERT INTO c (id, p) VALUES (?, ?)");
                    for (int parent : new int[] {7, 1, 8}) {
                      insert.setString(1, "n" + parent);
                      insert.setInt(2, parent);
                      insert.addBatch();
                    }
                    insert.executeBatch();
                  });
          SQLException second = e.getNextException().getNextException();
          return List.of(
              kind(e),
              plain(e),
              Arrays.toString(((BatchUpdateException) e).getUpdateCounts()),
              kind(second),
              plain(second));
        });
  }

  @Test
  void theLoserOfADeadlockGetsH2sCode() throws Exception {
    agrees(
        opener -> {
          String url = "jdbc:h2:mem:deadlock;LOCK_TIMEOUT=60000";
          try (Connection one = opener.open(url);
              Connection other = opener.open(url)) {
            one.createStatement().execute(SCHEMA);
            List<FutureTask<String>> crossing = new ArrayList<>();
            for (Connection each : List.of(one, other)) {
              each.setAutoCommit(false);
              Oracle.run(each, "UPDATE s.p SET m = 5 WHERE id = " + (crossing.size() + 1));
              crossing.add(new FutureTask<>(() -> Oracle.run(each, "UPDATE s.p SET m = 6")));
            }
            crossing.forEach(task -> new Thread(task).start());
            return crossing.get(0).get() + crossing.get(1).get();
          }
        });
  }

  @Test
  void aPasswordStaysOutOfTheMessage() throws SQLException {
    SQLException e =
        failure(
            DriverManager::getConnection,
            each -> each.createStatement().execute("ALTER USER nobody SET PASSWORD 'hunter2'"));
    assertFalse(e.getMessage().contains("hunter2"), e.getMessage());
  }

  @ParameterizedTest
  @ValueSource(classes = {ErrorCode.class, Constants.class})
  void constantsHaveH2sValues(Class<?> holder) throws Exception {
    for (Field field : holder.getFields()) {
      assertEquals(
          Oracle.counterpart(holder).getField(field.getName()).get(null),
          field.get(null),
          field.getName());
    }
  }
}
