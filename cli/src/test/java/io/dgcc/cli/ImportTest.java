package io.dgcc.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class ImportTest {
  private static final String CLEAN =
      "ID,FULL_NAME,PRICE,BORN\n1,Zoë,1234.50,2024-01-31\n2,,-0.75,2023-02-01\n";
  private static final String TABLE =
      "CREATE TABLE t (id INT PRIMARY KEY, full_name VARCHAR(9), price DECIMAL(8, 2), born DATE)";

  private final Dgcc dgcc = new Dgcc();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\uFEFFid,Full Name,price ,born\r\n1,Zoë,1234.50,2024-01-31\r\n\r\n  \r\n2,,-0.75,2023-02-01\r\n,,,\r\n",
        "id;full_name;price;born\r1;Zoë;1.234,50;31.01.2024\r2;;-0,75;1.2.2023",
        "id\tfull_name\tprice\tborn\t\n1\t\"Zoë\"\t1 234,5\t31/1/2024\t\n2\t\t0,75-\t01/02/2023\t\n",
        "sep=|\nid|full_name|price|born\n1|Zoë|1,234.50|1/31/2024\n2||(0.75)|2/1/2023\n",
        "Prices,,,\nid,full_name,price,born\n1,Zoë,1234.50,31 Jan 2024\n2,,\u22120.75,\"Feb 1, 2023\"\n",
        "Made by,Ann\nOn,Monday\n\nid, full_name, price, born\n1, Zoë, \"1,234.50\", 2024/01/31\n2, , -.75, 2023/2/1\n"
      })
  void readsFilesAsPeopleSaveThem(String text) {
    dgcc.load(text).ok();
    assertEquals(CLEAN, dgcc.sql("SELECT * FROM t"));
    dgcc.sql("DROP TABLE t; " + TABLE);
    dgcc.feed(text.getBytes(StandardCharsets.UTF_16LE), "import", "t", "-").ok();
    assertEquals(CLEAN, dgcc.sql("SELECT * FROM t"));
  }

  @Test
  void keepsQuotesAndReturnsThatAreData() {
    dgcc.load("a,b\n5\" disk,\"x\r\"\n y ,\" z\"\n").ok();
    assertEquals("A,B\n\"5\"\" disk\",\"x\r\"\ny,\" z\"\n", dgcc.sql("SELECT * FROM t"));
  }

  @Test
  void infersTypesThatLoseNothing() {
    Dgcc.Result result =
        dgcc.load(
            """
        zip,phone,code,big,real,flag,at,list,mixed,quoted
        01234,+4930123,12E3,123456789012345678901,1.5e-3,TRUE,2024-01-31T10:00:00+02:00,"1,2",1,"7"
        90210,+4930124,1,1,NaN,false,2024-01-31 11:00Z,3,x,"8"
        """);
    assertEquals(
        "DATA_TYPE\n"
            + "CHARACTER VARYING\n".repeat(4)
            + "DOUBLE PRECISION\nBOOLEAN\nTIMESTAMP WITH TIME ZONE\n"
            + "CHARACTER VARYING\n".repeat(3),
        dgcc.sql(
            "SELECT data_type FROM information_schema.columns WHERE table_name = 'T' ORDER BY ordinal_position"),
        result.err());
  }

  @Test
  void anOptionSettlesWhatIsAmbiguous() {
    settles("a;b\n1.234;x\n", "--decimal", "comma", "A,B\n1234,x\n");
    settles("a,b\n\"1,234\",x\n", "--decimal", "point", "A,B\n1234,x\n");
    settles("a\n01/02/2024\n", "--date-format", "MM/DD/YYYY", "A\n2024-01-02\n");
    settles("a\n31/01/85 1:05 PM\n", "--date-format", "d/m/yy", "A\n1985-01-31 13:05:00\n");
    settles("a,b;c\nx,y;z\n", "--delimiter", ";", "\"A,B\",C\n\"x,y\",z\n");
    settles("1,x\n2,y\n", "--no-header", null, "COLUMN1,COLUMN2\n1,x\n2,y\n");
    settles("Who,,What,\na,b,c,d\n1,2,3,4\n", "--skip", "1", "A,B,C,D\n1,2,3,4\n");
    settles("a,b\n1,1\n2,1\nTotal,5\n", "--text", "a", "A,B\n\"1\",1\n\"2\",1\nTotal,5\n");
    settles("a,b\n1,1\n2,1\nTotal,5\n", "--skip-last", "1", "A,B\n1,1\n2,1\n");
  }

  private static void settles(String text, String option, String value, String expected) {
    Dgcc fresh = new Dgcc();
    fresh.load(text).failsWith(option);
    fresh.load(text, value == null ? option : option + "=" + value).ok();
    assertEquals(expected, fresh.sql("SELECT * FROM t"));
  }

  @Test
  void aBadRowIsNamedAndNothingIsKept() {
    dgcc.sql(TABLE + "; INSERT INTO t (id) VALUES (0)");
    String good =
        "id,full_name,price,born\n"
            + IntStream.rangeClosed(1, 300)
                .mapToObj(id -> id + ",\"a\nb\",1.5,\n")
                .collect(Collectors.joining());
    String more =
        IntStream.rangeClosed(400, 600).mapToObj(id -> id + ",,,\n").collect(Collectors.joining());
    Map.of(
            "7,,,\n", List.of("23505", "7"),
            ",x,,\n", List.of("23502", "ID"),
            "301,,abc,\n", List.of("PRICE", "'abc'"),
            "301.5,,,\n", List.of("ID", "whole"),
            "301,much too long,,\n", List.of("FULL_NAME", "22001"),
            "301,,,2023-02-29\n", List.of("BORN", "'2023-02-29'"),
            "301,,,2023-02-01 10:30\n", List.of("BORN", "time of day"),
            "301,x\n", List.of("2 fields"),
            "301,a,1,,b\n", List.of("5 fields"),
            "301,\"open,,\n", List.of("never closed"))
        .forEach(
            (row, parts) ->
                dgcc.load(good + row + more)
                    .failsWith("stdin:602:", parts.get(0), parts.get(parts.size() - 1)));
    dgcc.load("id,prize\n1,2\n").failsWith("'prize'", "PRICE", "--ignore");
    dgcc.load("id,ID\n1,2\n").failsWith("twice");
    dgcc.load("").failsWith("empty");
    assertEquals("ID\n0\n", dgcc.sql("SELECT id FROM t"));
  }

  @Test
  void aFailedImportLeavesNoNewTable() {
    Dgcc small = new Dgcc("jdbc:dgcc:mem:small-import;maxMemory=200K");
    small.load("a\n" + ("x".repeat(999) + "\n").repeat(999)).failsWith("53200");
    small.run("export", "t").failsWith("42S02");
  }

  @Test
  void loadsChildrenBeforeParentsAndMovesTheCounter() {
    dgcc.sql(
        "CREATE TABLE t (id INT GENERATED ALWAYS AS IDENTITY PRIMARY KEY, boss INT REFERENCES t, note VARCHAR DEFAULT 'd')");
    dgcc.load("id,boss\n1,2\n2,9\n").failsWith("stdin:2:", "23506");
    dgcc.load("boss,id\n2,1\n3,2\n,3\n").ok();
    assertEquals(
        "ID,BOSS,NOTE\n1,2,d\n2,3,d\n3,,d\n4,1,d\n",
        dgcc.sql("INSERT INTO t (boss) VALUES (1); SELECT * FROM t"));
  }

  @Test
  void importsCsvSpectrumExactly() throws IOException {
    String corpus = System.getProperty("corpus");
    assumeTrue(corpus != null, "-Dcorpus is not set");
    Pattern value =
        Pattern.compile("\"(?:[^\"\\\\]|\\\\.)*\"\\s*:\\s*(\"(?:[^\"\\\\]|\\\\.)*\"|[\\d.-]+)");
    try (Stream<Path> listing = Files.list(Path.of(corpus, "csv-spectrum"))) {
      List<Path> files = listing.filter(file -> file.toString().endsWith(".csv")).toList();
      assertTrue(files.size() > 10);
      for (Path file : files) {
        Dgcc fresh = new Dgcc();
        String text = Files.readString(file);
        // A checkout may have taken the returns out of the files that are there to have them.
        fresh
            .load(file.toString().endsWith("_crlf.csv") ? text.replaceAll("\r?\n", "\r\n") : text)
            .ok();
        Function<String, List<String>> values =
            json ->
                value
                    .matcher(json)
                    .results()
                    .map(match -> match.group(1).replaceAll("^\"|\"$", ""))
                    .toList();
        assertEquals(
            values.apply(Files.readString(Path.of(file.toString().replace(".csv", ".json")))),
            values.apply(fresh.json("SELECT * FROM t")),
            file.toString());
      }
    }
  }
}
