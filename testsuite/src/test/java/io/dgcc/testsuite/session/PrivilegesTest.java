package io.dgcc.testsuite.session;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.base.CharMatcher;
import com.google.common.collect.Maps;
import io.dgcc.driver.DgccConnection;
import io.dgcc.driver.Procedure;
import io.dgcc.server.ServerOptions;
import io.dgcc.storage.error.SqlState;
import io.dgcc.testsuite.oracle.Outcome;
import io.dgcc.testsuite.remote.Served;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every kind of statement against every privilege, over the network. */
class PrivilegesTest {
  private static final String SCHEMA =
      """
      CREATE SCHEMA app; CREATE SCHEMA other;
      CREATE SEQUENCE app.s; CREATE SEQUENCE app.hidden;
      CREATE TABLE app.t(id INT PRIMARY KEY, n INT, serial BIGINT DEFAULT NEXT VALUE FOR app.hidden);
      CREATE TABLE other.secret(id INT PRIMARY KEY, n INT);
      CREATE TABLE other.audit(id INT);
      CREATE SEQUENCE other.s;
      INSERT INTO other.secret VALUES (1, 42);
      CREATE TABLE other.child(id INT REFERENCES app.t ON DELETE CASCADE);
      CREATE TRIGGER app.noted AFTER INSERT ON app.t REFERENCING NEW ROW AS added FOR EACH ROW INSERT INTO other.audit VALUES (added.id);
      CREATE FUNCTION other.peek() RETURNS INT READS SQL DATA RETURN (SELECT MAX(n) FROM other.secret);
      CREATE PROCEDURE other.inner_work() BEGIN ATOMIC UPDATE other.secret SET n = 42; END;
      CREATE VIEW app.v AS SELECT id, other.peek() n FROM other.secret;
      CREATE FUNCTION app.f() RETURNS INT READS SQL DATA RETURN other.peek();
      CREATE PROCEDURE app.p(a INT) BEGIN ATOMIC CALL other.inner_work(); END;
      CREATE SYNONYM app.alias FOR other.secret;
      CREATE USER bob PASSWORD 'bob''s'; CREATE ROLE staff; CREATE ROLE team; GRANT staff TO team; GRANT team TO bob
      """;

  private static final Map<String, String> PRIVILEGES =
      new TreeMap<>(
          Map.of(
              "S",
              "SELECT ON app.t",
              "I",
              "INSERT ON app.t",
              "U",
              "UPDATE ON app.t",
              "D",
              "DELETE ON app.t",
              "V",
              "SELECT ON app.v",
              "P",
              "EXECUTE ON PROCEDURE app.p",
              "F",
              "EXECUTE ON FUNCTION app.f",
              "Q",
              "USAGE ON SEQUENCE app.s"));

  /**
   * The letters of what a statement needs: a dot is nothing, C is CREATE on app, and A is an
   * administrator.
   */
  private static final String STATEMENTS =
      """
      .    SELECT CURRENT_USER, COUNT(*) FROM information_schema.tables
      .    SHOW TABLES FROM app
      .    CREATE LOCAL TEMPORARY TABLE mine(n INT); INSERT INTO mine VALUES 1; SELECT * FROM mine; DROP TABLE mine
      S    SELECT * FROM app.t
      S    TABLE app.t
      S    SELECT COUNT(*) FROM app.t
      S    SELECT 1 WHERE EXISTS (SELECT 1 FROM app.t)
      S    WITH c AS (SELECT * FROM app.t) SELECT * FROM c
      S    SELECT * FROM (VALUES 1) x, LATERAL (SELECT * FROM app.t) y
      S    CALL (SELECT MAX(n) FROM app.t)
      S    SET @x = (SELECT MAX(n) FROM app.t)
      S    EXPLAIN SELECT * FROM app.t
      S    SET SCHEMA_SEARCH_PATH app; SELECT * FROM t
      S    CREATE LOCAL TEMPORARY TABLE mine AS SELECT * FROM app.t; DROP TABLE mine
      V    SELECT * FROM app.v
      SV   SELECT * FROM app.v JOIN app.t USING (id)
      I    INSERT INTO app.t(id, n) VALUES (2, 2)
      I    EXECUTE IMMEDIATE 'INSERT INTO app.t(id) VALUES 3'
      IV   INSERT INTO app.t(id, n) SELECT id + 5, n FROM app.v
      IQ   INSERT INTO app.t(id) VALUES (NEXT VALUE FOR app.s + 10)
      IS   INSERT INTO app.t(id) VALUES (4) RETURNING n
      IS   SELECT * FROM FINAL TABLE (INSERT INTO app.t(id) VALUES 5)
      ISU  INSERT INTO app.t(id) VALUES (1) ON CONFLICT (id) DO UPDATE SET n = t.n + 1
      ISU  INSERT INTO app.t(id) VALUES (1) ON DUPLICATE KEY UPDATE n = n + 1
      ISU  MERGE INTO app.t(id, n) KEY (id) VALUES (1, 1)
      SD   MERGE INTO app.t USING (VALUES 1) x(id) ON t.id = x.id WHEN MATCHED THEN DELETE
      SU   MERGE INTO app.t USING (VALUES 1) x(id) ON t.id = x.id WHEN MATCHED THEN UPDATE SET n = 1
      SI   MERGE INTO app.t USING (VALUES 9) x(id) ON t.id = x.id WHEN NOT MATCHED THEN INSERT (id) VALUES (9)
      U    UPDATE app.t SET n = 1
      US   UPDATE app.t SET n = n + 1
      US   UPDATE app.t SET n = 1 WHERE id = 1
      US   UPDATE app.t SET n = 1 RETURNING id
      U    EXPLAIN ANALYZE UPDATE app.t SET n = 1
      D    DELETE FROM app.t
      DS   DELETE FROM app.t WHERE n = 1
      DS   SELECT * FROM OLD TABLE (DELETE FROM app.t)
      P    CALL app.p(1)
      P    CALL app.p(1 + 1)
      P    EXPLAIN PROCEDURE app.p
      PS   CALL app.p((SELECT MAX(n) FROM app.t))
      F    SELECT app.f()
      F    CALL app.f()
      Q    SELECT NEXTVAL('app.s')
      C    CREATE TABLE app.u(id INT PRIMARY KEY REFERENCES app.t); CREATE INDEX app.i ON app.u(id DESC); DROP TABLE app.u
      C    ALTER TABLE app.t ADD CONSTRAINT app.k CHECK (id > 0); ALTER TABLE app.t DROP CONSTRAINT k
      C    CREATE OR REPLACE VIEW app.w AS SELECT * FROM app.v
      C    CREATE OR REPLACE PROCEDURE app.q() BEGIN ATOMIC CALL app.p(1); DELETE FROM app.t; END
      C    COMMENT ON TABLE app.t IS 'x'
      C    ALTER SEQUENCE app.s RESTART
      C    GRANT SELECT ON app.t TO dgcc
      A    SELECT * FROM other.secret
      A    SELECT * FROM app.alias
      A    UPDATE app.alias SET n = 42
      A    SELECT other.peek()
      A    CALL other.inner_work()
      A    SELECT * FROM sys.hot_keys
      A    UPDATE app.t SET n = s.n FROM other.secret s
      A    DELETE FROM app.t USING other.secret s WHERE s.n = t.n
      A    MERGE INTO app.t USING other.secret s ON s.id = t.id WHEN MATCHED THEN DELETE
      A    CREATE TABLE app.leak AS SELECT * FROM other.secret
      A    CREATE TABLE app.leak2(id INT REFERENCES other.secret)
      A    CREATE TABLE app.leak3(id INT DEFAULT NEXT VALUE FOR other.s)
      A    CREATE VIEW app.leak4 AS SELECT * FROM other.secret
      A    CREATE FORCE VIEW app.leak5 AS SELECT * FROM other.secret
      A    CREATE FUNCTION app.leak6() RETURNS INT READS SQL DATA RETURN other.peek()
      A    CREATE PROCEDURE app.leak7() BEGIN ATOMIC DELETE FROM other.secret; END
      A    CREATE TRIGGER app.leak8 AFTER UPDATE ON app.t FOR EACH ROW DELETE FROM other.audit
      A    ALTER SEQUENCE app.s RESTART WITH (SELECT MAX(n) FROM other.secret)
      A    CREATE CONSTANT app.leak9 VALUE (SELECT MAX(n) FROM other.secret)
      A    CREATE TABLE other.made(n INT)
      A    CREATE GLOBAL TEMPORARY TABLE made(n INT)
      A    CREATE INDEX ON other.secret(n)
      A    TRUNCATE TABLE other.audit
      A    TRUNCATE TABLE app.t CASCADE
      A    ALTER TABLE other.audit ADD x INT
      A    ALTER TABLE other.child SET REFERENTIAL_INTEGRITY TRUE
      A    CREATE SCHEMA third
      A    GRANT SELECT ON other.secret TO dgcc
      A    GRANT SELECT ON ALL TABLES IN SCHEMA other TO dgcc
      A    GRANT SELECT ON SCHEMA app TO dgcc
      A    GRANT staff TO dgcc
      A    CREATE USER eve PASSWORD 'x'
      A    ALTER USER bob ADMIN FALSE
      A    ALTER USER eve SET PASSWORD 'y'
      A    DROP USER eve
      A    SET DEFAULT_NULL_ORDERING HIGH
      A    SET REFERENTIAL_INTEGRITY TRUE
      A    SET DB_CLOSE_DELAY 0
      A    CHECKPOINT
      A    SCRIPT
      A    SCRIPT TO 'FOLDER/script.sql'
      A    RUNSCRIPT FROM 'FOLDER/empty.sql'
      A    BACKUP TO 'FOLDER/backup'
      A    DROP TABLE app.t CASCADE
      A    DROP SCHEMA third
      A    DROP ALL OBJECTS
      A    SHUTDOWN
      """;

  @TempDir Path folder;
  private Served served;
  private Connection bob;

  @BeforeEach
  void serve() throws Exception {
    served = new Served("jdbc:dgcc:file:" + folder.resolve("db"), new ServerOptions());
    run(served.owner, SCHEMA);
    bob = logIn("bob", "bob's");
  }

  @AfterEach
  void stop() throws SQLException {
    bob.close();
    served.close();
  }

  private Connection logIn(String user, String password) throws SQLException {
    return DriverManager.getConnection(
        "jdbc:dgcc:tcp://127.0.0.1:" + served.port() + "/dgcc", user, password);
  }

  private static void run(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  /**
   * Runs each statement, which must succeed if all that it needs is among the letters, and else be
   * refused.
   */
  private void check(Connection user, String held, List<String> faults) throws SQLException {
    for (String line : STATEMENTS.lines().toList()) {
      String sql = line.substring(5).replace("FOLDER", folder.toString());
      if (!held.contains("A") || line.startsWith("A")) {
        Outcome.of(served.owner, "DELETE FROM app.t; INSERT INTO app.t(id, n) VALUES (1, 1)");
        boolean allowed = CharMatcher.anyOf(held + ". ").matchesAllOf(line.substring(0, 5));
        Outcome outcome = Outcome.of(user, sql);
        if (allowed ? outcome.text().startsWith("error") : !outcome.text().equals("error 42501")) {
          faults.add(
              "with " + held + ": " + line + " gave " + outcome.text() + " " + outcome.message());
        }
      }
    }
  }

  @Test
  void eachStatementNeedsExactlyItsPrivileges() throws Exception {
    List<String> faults = new ArrayList<>();
    String all = String.join("", PRIVILEGES.keySet());
    List<String> grantees = List.of("bob", "staff", "PUBLIC");
    List<String> sets = new ArrayList<>(List.of("", all));
    PRIVILEGES
        .keySet()
        .forEach(letter -> Collections.addAll(sets, letter, all.replace(letter, "")));
    for (int i = 0; i < sets.size(); i++) {
      String held = sets.get(i);
      List<String> granted = List.copyOf(Maps.filterKeys(PRIVILEGES, held::contains).values());
      for (String privilege : granted) {
        run(served.owner, "GRANT " + privilege + " TO " + grantees.get(i % 3));
      }
      check(bob, held, faults);
      for (String privilege : granted) {
        run(served.owner, "REVOKE " + privilege + " FROM " + grantees.get(i % 3));
      }
    }
    run(served.owner, "GRANT SELECT, EXECUTE ON SCHEMA app TO team");
    check(bob, "SVPF", faults);
    run(served.owner, "GRANT CREATE ON SCHEMA app TO bob");
    check(bob, all + "C", faults);
    Files.writeString(folder.resolve("empty.sql"), "");
    try (Connection admin = served.connect("")) {
      check(admin, "A", faults);
    }
    assertEquals("", String.join("\n", faults));
  }

  @Test
  void aRevokedPrivilegeStopsWhatWasPrepared() throws Exception {
    run(served.owner, "GRANT SELECT ON app.t TO team; GRANT EXECUTE ON app.p TO bob");
    Procedure procedure = bob.unwrap(DgccConnection.class).procedure("app.p");
    try (PreparedStatement query = bob.prepareStatement("SELECT * FROM app.t")) {
      query.execute();
      procedure.submit(1).get();
      run(served.owner, "REVOKE team FROM bob; REVOKE ALL ON app.p FROM bob");
      assertEquals("42501", assertThrows(SQLException.class, query::execute).getSQLState());
      Throwable refusal =
          assertThrows(ExecutionException.class, procedure.submit(1)::get).getCause();
      assertEquals("42501", ((SQLException) refusal).getSQLState());
    }
  }

  @Test
  void grantsFollowARenamingAndGoWithTheirObjectOrTheirUser() throws SQLException {
    run(
        served.owner,
        "CREATE TABLE a(n INT); GRANT SELECT ON a TO bob; ALTER TABLE a RENAME TO b; CREATE TABLE a(n INT)");
    assertEquals("no rows", Outcome.of(bob, "TABLE b").text());
    assertEquals("error 42501", Outcome.of(bob, "TABLE a").text());
    run(served.owner, "DROP TABLE b; CREATE TABLE b(n INT); GRANT SELECT ON a TO bob");
    assertEquals("error 42501", Outcome.of(bob, "TABLE b").text());
    run(served.owner, "DROP USER bob");
    assertEquals("error 42501", Outcome.of(bob, "TABLE a").text());
    run(served.owner, "CREATE USER bob PASSWORD 'new'");
    try (Connection namesake = logIn("bob", "new")) {
      assertEquals("error 42501", Outcome.of(namesake, "TABLE a").text());
    }
  }

  @Test
  void oneConnectionCannotReachAnothersTemporaryTable() throws SQLException {
    run(served.owner, "CREATE LOCAL TEMPORARY TABLE mine(n INT)");
    String name = "\"$TEMP_" + Outcome.of(served.owner, "SELECT SESSION_ID()").text() + "\".mine";
    assertEquals("no rows", Outcome.of(served.owner, "TABLE " + name).text());
    for (String sql :
        List.of("TABLE " + name, "INSERT INTO " + name + " VALUES 1", "DROP TABLE " + name)) {
      assertEquals("error 42501", Outcome.of(bob, sql).text(), sql);
    }
    assertEquals(
        "no rows",
        Outcome.of(bob, "SELECT 1 FROM information_schema.tables WHERE table_name = 'MINE'")
            .text());
  }

  @Test
  void aPasswordIsInNoFileAndNoErrorAndOutlivesAReopening() throws Exception {
    run(bob, "SET PASSWORD 'open sesame'");
    for (String mistake :
        List.of(
            "CREATE USER bob PASSWORD 'open sesame'",
            "CREATE USER al PASSWORD sesame",
            "CREATE USER al 'open sesame'",
            "ALTER USER bob PASSWORD 'open sesame' sesame")) {
      Outcome refusal = Outcome.of(served.owner, mistake);
      assertTrue(
          refusal.text().startsWith("error") && !refusal.message().contains("sesame"),
          refusal.message());
    }
    run(served.owner, "GRANT SELECT ON app.v TO staff");
    for (int round = 0; round < 2; round++) {
      try (Stream<Path> files = Files.list(folder.resolve("db"))) {
        for (Path file :
            files.filter(each -> each.toString().matches(".*(log|checkpoint)-.*")).toList()) {
          assertFalse(Files.readString(file, StandardCharsets.ISO_8859_1).contains("sesame"));
        }
      }
      stop();
      served = new Served("jdbc:dgcc:file:" + folder.resolve("db"), new ServerOptions());
      bob = logIn("bob", "open sesame");
      assertEquals("1|42", Outcome.of(bob, "TABLE app.v").text());
    }
    assertEquals(
        "28000", assertThrows(SQLException.class, () -> logIn("bob", "bob's")).getSQLState());
  }

  @Test
  void commentsOnAccountsOutliveAReopening() throws Exception {
    run(served.owner, "COMMENT ON USER bob IS 'Bob''s'");
    run(served.owner, "COMMENT ON ROLE staff IS 'all'");
    assertEquals(
        "error " + SqlState.NOT_PERMITTED.code(),
        Outcome.of(bob, "ALTER USER bob COMMENT 'mine'").text());
    run(served.owner, "CHECKPOINT");
    stop();
    served = new Served("jdbc:dgcc:file:" + folder.resolve("db"), new ServerOptions());
    assertEquals(
        "Bob's; all",
        Outcome.of(
                served.owner,
                "SELECT remarks FROM information_schema.users WHERE remarks IS NOT NULL UNION SELECT remarks FROM information_schema.roles WHERE remarks IS NOT NULL")
            .text());
  }
}
