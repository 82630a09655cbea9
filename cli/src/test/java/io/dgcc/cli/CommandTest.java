package io.dgcc.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class CommandTest {
  private static final String BANK = "../examples/bank.sql";

  private final Dgcc dgcc = new Dgcc();
  @TempDir Path folder;

  @Test
  void runsTheBankExample() {
    assertEquals(
        "REMAINING\n399.75\n\nREMAINING\n200.25\n\nID,OWNER,BALANCE\n0,Fees,0.50\n1,Ada,399.75\n2,Brian,200.25\n3,Chen,59.50\n\nTOTAL\n660.00\n",
        dgcc.run("run", BANK, "--format", "csv").ok());
  }

  @Test
  void printsEachFormat() {
    String query =
        "SELECT * FROM (VALUES (1, '漢字', X'00ff'), (200, 'a' || CHAR(10) || CHAR(27), NULL)) v(n, s, b)";
    assertEquals(
        "  N | S      | B\n----+--------+-----\n  1 | 漢字   | 00ff\n200 | a      | NULL\n    | \\u001b |\n(2 rows)\n",
        dgcc.run("run", "-c", query).ok());
    assertEquals(
        "[\n  {\"N\": 1, \"S\": \"漢字\", \"B\": \"00ff\"},\n  {\"N\": 200, \"S\": \"a\\n\\u001b\", \"B\": null}\n]\n",
        dgcc.json(query));
    assertEquals(
        "[\n  {\"A\": true, \"A_2\": \"NaN\"}\n]\n",
        dgcc.json("SELECT TRUE a, CAST('NaN' AS DOUBLE) a"));
  }

  @Test
  void placesAFailureInItsScript() {
    Dgcc.Result result =
        dgcc.feed(
            "CREATE TABLE t (name INT);\nSELECT 1 a; SELECT\n  nmae FROM t;\nDROP TABLE t;",
            "run",
            "--format",
            "csv");
    assertEquals(
        new Dgcc.Result(
            1,
            "A\n1\n",
            "stdin:3:3: Column \"NMAE\" not found; did you mean \"NAME\"? [42S22]\n    nmae FROM t;\n    ^\n"),
        result);
    assertEquals("NAME\n", dgcc.sql("SELECT * FROM t"));
  }

  @Test
  void readsALongScriptAStretchAtATime() {
    String script =
        "CREATE TABLE t (s VARCHAR);\r\n"
            + ("INSERT INTO t VALUES ('" + "x;\r\n".repeat(999) + "'); -- it's\r\n").repeat(200)
            + "SELECT oops;";
    dgcc.feed(script, "run").failsWith("stdin:200002:8:", "SELECT oops;");
    assertEquals("N,L\n200,2997\n", dgcc.sql("SELECT COUNT(*) n, LENGTH(s) l FROM t GROUP BY s"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
  void readsScriptsWithAMarkAndAnyLineEnd(String encoding) {
    for (String end : List.of("\n", "\r\n", "\r")) {
      byte[] script =
          "\uFEFF-- note\nSELECT 'é\nz' a;\n"
              .replace("\n", end)
              .getBytes(Charset.forName(encoding));
      assertEquals("A\n\"é\nz\"\n", dgcc.feed(script, "run", "--format", "csv").ok());
    }
  }

  @Test
  void refusesMisuseInPlainWords() {
    assertEquals(2, Dgcc.plain(new byte[0]).status());
    Dgcc.plain(new byte[0], "imprt").failsWith("import");
    Dgcc.plain(new byte[0], "bench", "--quick").failsWith("checkout");
    dgcc.run("run", "missing.sql").failsWith("Cannot read missing.sql");
    dgcc.run("run", "-c", "SELECT ?").failsWith("OUT parameter");
    dgcc.run("run", "--init", BANK, "-c", "CALL transfer(?, 2, 1, ?)").failsWith("OUT parameter");
    dgcc.run("export", "DELETE FROM account").failsWith("Only a table or a query");
    new Dgcc(folder.resolve("typo")).run("dump").failsWith("There is no database");
    assertFalse(Files.exists(folder.resolve("typo")));
    assertTrue(dgcc.run("run", "-c", "BEGIN; DELETE FROM account").err().contains("rolled back"));
    assertTrue(Dgcc.plain(new byte[0], "--version").ok().matches("dgcc \\d.*\\R"));
  }

  @Test
  void drawsAProcedure() {
    dgcc.run("run", BANK).ok();
    String dot = dgcc.run("explain", "transfer", "--format", "dot").ok();
    assertTrue(
        dot.contains("p1 -> p2 [label=\"commit point\"];")
            && dot.contains("write ACCOUNT(ID = 0): BALANCE"),
        dot);
    dgcc.sql(
        "CREATE TABLE \"a\"\"<b>\" (k INT PRIMARY KEY); CREATE PROCEDURE p() MODIFIES SQL DATA DELETE FROM \"a\"\"<b>\"");
    assertTrue(dgcc.run("explain", "p", "--format", "dot").ok().contains("a\\\"<b>"));
    assertTrue(dgcc.run("explain", "p", "--format", "mermaid").ok().contains("a#34;#60;b#62;"));
    dgcc.run("explain", "transfre").failsWith("TRANSFER");
  }

  @Test
  void backsUpAndChecks() throws IOException {
    Dgcc original = new Dgcc(folder.resolve("a;b"));
    original.run("run", BANK).ok();
    Path copy = folder.resolve("it's");
    original.run("backup", copy.toString()).ok();
    assertEquals(original.run("dump").ok(), new Dgcc(copy).run("dump").ok());
    assertTrue(new Dgcc(copy).run("check").ok().endsWith("Table ACCOUNT: 4 rows\nok\n"));
    try (Stream<Path> files = Files.list(copy)) {
      Path checkpoint =
          files.filter(file -> file.toString().contains("checkpoint")).findFirst().orElseThrow();
      byte[] bytes = Files.readAllBytes(checkpoint);
      bytes[bytes.length / 2] ^= 1;
      Files.write(checkpoint, bytes);
      new Dgcc(copy).run("check").failsWith(checkpoint.getFileName().toString(), "90030");
    }
  }

  @Test
  void theShellGoesOnAfterAFailure() {
    Dgcc.Result result =
        dgcc.feed(
            """
        CREATE TABLE t (id INT PRIMARY KEY);
        SELEC 1;
        CREATE PROCEDURE p(OUT n INT) READS SQL DATA BEGIN ATOMIC
          SELECT COUNT(*) INTO n FROM t;
        END;
        .format csv
        CALL p(?);
        .tables
        .procedures
        .quit
        SELECT 2;
        """,
            "shell");
    assertEquals(
        "N\n0\nSCHEMA,NAME,KIND\nPUBLIC,T,table\nSCHEMA,NAME,KIND,PARAMETERS\nPUBLIC,P,procedure,OUT N INTEGER\n",
        result.out());
    result.failsWith("SELEC 1;", "1 command failed");
    assertTrue(dgcc.feed(".describe t", "shell").ok().contains("Primary key"));
  }
}
