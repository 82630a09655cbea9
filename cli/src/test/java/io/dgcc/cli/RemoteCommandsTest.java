package io.dgcc.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.server.Server;
import io.dgcc.server.ServerOptions;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each subcommand does on a server what it does on a directory. */
final class RemoteCommandsTest {
  private static final String SCHEMA =
      """
      CREATE USER dgcc PASSWORD 'first' ADMIN;
      CREATE SCHEMA shop;
      CREATE DOMAIN code AS CHAR(2);
      CREATE SEQUENCE ticket;
      SET DEFAULT_NULL_ORDERING HIGH;
      CREATE TABLE shop.item (id INT GENERATED ALWAYS AS IDENTITY PRIMARY KEY, name VARCHAR(9) NOT NULL,
        price DECIMAL(6, 2) DEFAULT 1 CHECK (price > 0), parent INT REFERENCES shop.item, tags VARCHAR ARRAY);
      CREATE VIEW cheap AS SELECT name FROM shop.item WHERE price < 2;
      CREATE PROCEDURE total(IN least INT, OUT n INT) READS SQL DATA
        SELECT COUNT(*) INTO n FROM shop.item WHERE price > least""";

  @TempDir Path folder;
  private Connection owner;
  private Server server;
  private Dgcc local;
  private Dgcc remote;

  @BeforeEach
  void start() throws Exception {
    Dgcc served = new Dgcc(folder.resolve("served"));
    served.sql(SCHEMA);
    served.run("backup", folder.resolve("local").toString()).ok();
    owner = DriverManager.getConnection("jdbc:dgcc:file:" + folder.resolve("served"));
    server = Server.start(owner, new ServerOptions().port(0));
    local = new Dgcc("jdbc:dgcc:file:" + folder.resolve("local") + ";DB_CLOSE_DELAY=-1");
    remote = new Dgcc(url() + ";password=first");
  }

  private String url() {
    return "jdbc:dgcc:tcp://127.0.0.1:" + server.port() + "/dgcc";
  }

  @AfterEach
  void stop() throws Exception {
    server.close();
    owner.close();
    local.sql("SHUTDOWN");
  }

  @CanIgnoreReturnValue
  private Dgcc.Result same(String input, String... arguments) {
    Dgcc.Result result = remote.feed(input, arguments);
    assertEquals(local.feed(input, arguments), result);
    return result;
  }

  @Test
  void outputsAndFailuresAreTheSame() {
    same("id,name,price,parent\n7,nut,0.5,8\n8,bolt,3,\n", "import", "shop.item", "-").ok();
    same("name,price\nwasher,-1\n", "import", "shop.item", "-").failsWith("23513", ":2:");
    same("n,day\n" + "1,2024-01-31\n".repeat(3_000), "import", "fresh", "-").ok();
    assertEquals(
        "ID\n10\n",
        same(
                "SELECT id FROM FINAL TABLE (INSERT INTO shop.item (name) VALUES 'pin')",
                "run",
                "--format",
                "csv")
            .ok()
            .replace("\r", ""));
    same("CALL total(0, ?); EXPLAIN SELECT * FROM cheap WHERE name = ?", "run").ok();
    same("SELECT 1;\n  SELECT onwer FROM shop.item", "run").failsWith(":2:10:", "42S22");
    same("SELECT ?", "run").failsWith("90012");
    assertTrue(same("BEGIN; DELETE FROM fresh", "run").err().contains("rolled back"));
    assertEquals(3_001, same("", "export", "fresh").ok().lines().count());
    same("", "export", "SELECT * FROM cheap").ok();
    same("", "export", "DELETE FROM fresh").failsWith("90002");
    same("", "explain", "total", "--format", "dot").ok();
    assertTrue(same("", "dump", "--drop").ok().contains("'bolt'"));
    same(
            ".tables\n.procedures\n.describe shop.item\n.describe cheap\nSET SCHEMA shop;\nALTER TABLE item ADD x INT;\n.describe item\n",
            "shell")
        .ok();
    assertTrue(remote.feed(".schema\n", "shell").ok().contains("CREATE VIEW"));
    assertEquals(
        "Table SHOP.ITEM: 3 rows\nTable FRESH: 3000 rows\nok\n",
        remote.run("check").ok().replace(",", ""));
    Path copy = folder.resolve("copy");
    assertTrue(remote.run("backup", copy.toString()).ok().endsWith("on the server\n"));
    assertEquals(remote.run("dump").ok(), new Dgcc(copy).run("dump").ok());
  }

  @Test
  void aUserGetsNoMoreThanWasGranted() {
    remote.sql("CREATE USER clerk PASSWORD 'second'; GRANT INSERT ON shop.item TO clerk");
    Dgcc clerk = new Dgcc(url() + ";user=clerk;password=second");
    assertTrue(
        clerk
            .feed("id,name\n5,nut\n", "import", "shop.item", "-")
            .err()
            .contains("counter was not moved"));
    assertEquals("1", remote.sql("SELECT COUNT(*) FROM shop.item").lines().toList().get(1));
    clerk.run("export", "shop.item").failsWith("42501");
    clerk.run("dump").failsWith("42501");
    clerk.run("check").failsWith("42501");
    clerk.run("backup", folder.resolve("stolen").toString()).failsWith("42501");
    assertFalse(clerk.feed(".schema\n", "shell").ok().contains("SCRAM"));
  }

  @Test
  void namesMayBeSeenInLowerCase() {
    Dgcc lower = new Dgcc(url() + ";password=first;DATABASE_TO_LOWER=TRUE");
    lower.load("a,b\n1,x\n").ok();
    assertEquals(List.of("a,b", "1,x"), lower.run("export", "t").ok().lines().toList());
    assertEquals(List.of("A,B", "1,x"), remote.run("export", "t").ok().lines().toList());
  }

  @Test
  void thePasswordMayComeFromTheEnvironment() throws Exception {
    ProcessBuilder command =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "run",
                "--db",
                url(),
                "-c",
                "SELECT CURRENT_USER")
            .redirectErrorStream(true);
    command.environment().put("DGCC_PASSWORD", "first");
    Process child = command.start();
    String output = new String(child.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertEquals(0, child.waitFor(), output);
    assertTrue(output.contains("DGCC"), output);
  }
}
