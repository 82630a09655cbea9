package io.dgcc.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.primitives.Bytes;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files as Excel and Notepad save them. The options that a message suggests are tried as given. */
final class SavedFilesTest {
  private static final Charset WESTERN = Charset.forName("windows-1252");

  private final Dgcc dgcc = new Dgcc();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Größe",
        "„groß“",
        "«\u00A0créé\u00A0» à 5 €",
        "¿Qué año?",
        "l’été – 20 °C",
        "AÇÃO",
        "Þórður",
        "m² µF ½",
        "Hämäläinen"
      })
  void readsWindows1252WithANote(String text) {
    Dgcc.Result result =
        dgcc.feed(("a;b\r\n" + text + ";4,50\r\n").getBytes(WESTERN), "import", "t", "-");
    assertEquals("Imported 1 row into T\n", result.ok());
    assertTrue(result.err().contains("read as windows-1252"), result.err());
    assertEquals("A,B\n" + text + ",4.50\n", dgcc.sql("SELECT * FROM t").replace("\"", ""));
  }

  @ParameterizedTest
  @CsvSource({
    "windows-1251,Иван Петров",
    "windows-1251,Дом",
    "windows-1250,Małgorzata",
    "Shift_JIS,東京タワー",
    "GBK,北京",
    "EUC-KR,서울",
    "MacRoman,Müller",
    "IBM850,Käse"
  })
  void refusesOtherCodePagesAndShowsTheRightOne(String encoding, String text) {
    byte[] file = ("a,b\n1," + text + "\n").getBytes(Charset.forName(encoding));
    dgcc.feed(file, "import", "t", "-")
        .failsWith("stdin:2:", "--encoding " + encoding + " gives '" + text.split(" ", -1)[0]);
    dgcc.feed(file, "import", "t", "-", "--encoding", encoding).ok();
    assertEquals("B\n" + text + "\n", dgcc.sql("SELECT b FROM t"));
  }

  @Test
  void refusesAFileThatIsPartlyUtf8() {
    byte[] file =
        Bytes.concat("a\nZoë\n".getBytes(StandardCharsets.UTF_8), "Käse\n".getBytes(WESTERN));
    dgcc.feed(file, "import", "t", "-").failsWith("stdin:3:", "other parts");
  }

  @Test
  void everyWayToRunAScriptReadsWindows1252(@TempDir Path folder) throws IOException {
    byte[] script =
        "CREATE TABLE t (s VARCHAR);\r\nINSERT INTO t\r\nVALUES ('5 €');\r\n".getBytes(WESTERN);
    String file = Files.write(folder.resolve("a.sql"), script).toString();
    List<Function<Dgcc, Dgcc.Result>> ways =
        List.of(
            each -> each.feed(script, "run"),
            each -> each.feed(script, "shell"),
            each -> each.run("run", file),
            each -> each.run("dump", "--init", file),
            each -> each.feed(".read " + file, "shell"),
            each -> each.run("run", "-c", "RUNSCRIPT FROM '" + file + "'"));
    for (Function<Dgcc, Dgcc.Result> way : ways) {
      Dgcc fresh = new Dgcc();
      Dgcc.Result result = way.apply(fresh);
      assertTrue(result.err().contains("read as windows-1252"), result.err());
      assertEquals("S\n\"5 €\"\n", fresh.sql("SELECT * FROM t"));
    }
    Files.writeString(
        Path.of(file), "CREATE TABLE t AS SELECT 'Иван' s", Charset.forName("windows-1251"));
    dgcc.run("dump", "--init", file).failsWith("--init-encoding windows-1251 gives 'Иван'");
    assertTrue(
        dgcc.run("dump", "--init", file, "--init-encoding", "windows-1251")
            .ok()
            .contains("'Иван'"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Total,,3,4.00",
        ",Grand Total:,3,",
        "\"SUMME\",\"\",\"3\",\"4.01\"",
        "Total 2024,,,$4.00",
        "Total,,3\n,,,"
      })
  void leavesOutARowThatHoldsTheTotals(String footer) {
    String clean = "SKU,NAME,QTY,PRICE\nA,x,1,1.50\nB,y,2,2.50\n";
    for (int round = 0; round < 2; round++) {
      Dgcc.Result result = dgcc.load(clean + footer + "\n");
      assertTrue(result.err().contains("Line 4 holds the totals"), result.err());
      assertEquals(clean, dgcc.sql("SELECT * FROM t; DELETE FROM t"));
    }
  }

  @Test
  void keepsARowThatMayBeData() {
    String firms = "NAME,N\nShell,1\nEni,2\n";
    assertTrue(dgcc.load(firms + "Total,7\n").err().contains("--skip-last 1"));
    assertTrue(dgcc.load(firms + ",3\n").err().contains("--skip-last 1"));
    assertTrue(dgcc.load(firms + "Subtotal,3\nTax,1\nTotal,4\n").err().contains("--skip-last 3"));
    assertEquals("", dgcc.load(firms + "Total Recall,1990\n").err());
    assertEquals("N\n14\n", dgcc.sql("SELECT COUNT(*) n FROM t; DELETE FROM t"));
    dgcc.load(firms + "Subtotal,3\nTax,1\nTotal,4\n", "--skip-last", "3").ok();
    assertEquals(firms, dgcc.sql("SELECT * FROM t; DELETE FROM t"));
    dgcc.load(firms + "Total,3\n", "--skip-last", "0").ok();
    Dgcc copy = new Dgcc();
    copy.load(dgcc.run("export", "t").ok()).ok();
    assertEquals(firms + "Total,3\n", copy.sql("SELECT * FROM t"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      $4.50        | $1,200.00    | --number      | DECIMAL(9, 2) | 4.50       | 1200.00
      -$4.50       | ($3)         | --number      | DECIMAL(9, 2) | -4.50      | -3.00
      4,50 €       | 1.200,00 €   | --number      | DECIMAL(9, 2) | 4.50       | 1200.00
      USD 4        | USD 5        | --number      | INT           | 4          | 5
      $ 4          | $ -          | --number      | INT           | 4          | 0
      12 kg        | 3            | --number      | INT           | 12         | 3
      5%           | 12.5 %       | --number      | DECIMAL(9, 1) | 5.0        | 12.5
      5%           | +12.5%       | --fraction    | DECIMAL(9, 3) | 0.050      | 0.125
      15-Mar-24    | 06-May-24    | --date-format | DATE          | 2024-03-15 | 2024-05-06
      06 May 24    | 15 Mar 2024  | --date-format | DATE          | 2024-05-06 | 2024-03-15
      3/15/24      | 5/6/24       | --date-format | DATE          | 2024-03-15 | 2024-05-06
      15.03.24     | 06.05.24     | --date-format | DATE          | 2024-03-15 | 2024-05-06
      15-03-24     | 06-05-24     | --date-format | DATE          | 2024-03-15 | 2024-05-06
      Mar 15, 24   | May 6, 24    | --date-format | DATE          | 2024-03-15 | 2024-05-06
      15/Mar/2024  | 6/May/2024   | --date-format | DATE          | 2024-03-15 | 2024-05-06
      15MAR2024    | 06MAY2024    | --date-format | DATE          | 2024-03-15 | 2024-05-06
      """)
  void theSuggestedOptionGivesTheCleanResult(
      String a, String b, String option, String type, String cleanA, String cleanB) {
    String file = "id\tIt's, net\n1\t" + a + "\n2\t" + b + "\n";
    for (String table : List.of("", "CREATE TABLE t (id INT, \"IT'S,_NET\" " + type + ")")) {
      Dgcc first = new Dgcc();
      Dgcc second = new Dgcc();
      first.sql(table);
      second.sql(table);
      String message = first.load(file).err();
      Matcher advice =
          Pattern.compile(option + " (?:'((?:[^']|'\\\\'')*)'|([^ ,\n]*\\w))").matcher(message);
      assertTrue(advice.find(), message);
      second
          .load(
              file,
              option,
              advice.group(1) == null ? advice.group(2) : advice.group(1).replace("'\\''", "'"))
          .ok();
      assertEquals(
          "ID,\"IT'S,_NET\"\n1," + cleanA + "\n2," + cleanB + "\n",
          second.sql("SELECT * FROM t"),
          message);
    }
  }

  @Test
  void saysWhatAnOptionCannotSettle() {
    assertTrue(dgcc.load("a\n$4\n€5\n", "--number", "a").err().contains("different units ($, €)"));
    assertTrue(
        new Dgcc().load("a\n31/01/2024\n01/31/2024\n").err().contains("some with the month"));
    assertTrue(new Dgcc().load("a\tb\n1.5\tx\n2,5\ty\n").err().contains("some a decimal comma"));
    Dgcc two = new Dgcc();
    two.load("a,b\n15-Mar-24,3/16/24\n", "--date-format", "d-mmm-yy", "--date-format", "m/d/yy")
        .ok();
    assertEquals("A,B\n2024-03-15,2024-03-16\n", two.sql("SELECT * FROM t"));
  }
}
