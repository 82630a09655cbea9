package io.dgcc.bench;

import static io.dgcc.bench.run.Markdown.number;

import com.google.common.base.Splitter;
import com.google.common.collect.ObjectArrays;
import io.dgcc.bench.run.Figures;
import io.dgcc.bench.run.Jvm;
import io.dgcc.bench.run.Markdown;
import io.dgcc.bench.run.Product;
import io.dgcc.bench.run.Subject;
import io.dgcc.bench.workload.Dice;
import io.dgcc.bench.workload.Statements;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What a JVM that has just started waits for, against H2: a first answer, and a script of inserts.
 */
final class ColdStart {
  private static final int SCRIPT_INSERTS = 15_000;
  private static final int SCRIPT_RUNS = 4;
  private static final Pattern PEER_JAR = Pattern.compile("(h2|hsqldb|sqlite-jdbc)-[\\d.]+\\.jar$");

  private final Options options;

  ColdStart(Options options) {
    this.options = options;
  }

  void startup() throws IOException, InterruptedException {
    Markdown table =
        new Markdown("From JVM start to the first answer", "work", "dgcc ms", "H2 ms", "ratio");
    startup(table, "one query", "SELECT 1");
    String create = "CREATE TABLE t (id INT PRIMARY KEY, n INT)";
    String insert = "INSERT INTO t VALUES (7, 1)";
    startup(table, "create, insert and query", create, insert, "SELECT n FROM t WHERE id = 7");
    startup(table, "create, insert and count", create, insert, "SELECT COUNT(*) FROM t");
    startup(
        table,
        "create, insert and join",
        create,
        insert,
        "SELECT a.n FROM t a JOIN t b ON a.id = b.id");
    table.print();
  }

  private void startup(Markdown table, String label, String... sql)
      throws IOException, InterruptedException {
    double[] ours = new double[options.repeats];
    double[] theirs = new double[options.repeats];
    for (int i = 0; i < options.repeats; i++) {
      System.err.println(label + ", run " + (i + 1));
      ours[i] = millisToAnswer(Product.DGCC, sql);
      theirs[i] = millisToAnswer(Product.H2, sql);
    }
    compare(table, label, ours, theirs, 3);
  }

  private double millisToAnswer(Product product, String... sql)
      throws IOException, InterruptedException {
    String[] arguments = ObjectArrays.concat(options.subject(product, null).url("first"), sql);
    ProcessBuilder command =
        new Jvm(options.jvmOptions)
            .withClassPath(classPath(product))
            .command(FirstAnswer.class, arguments);
    long start = System.nanoTime();
    Process child = command.redirectOutput(ProcessBuilder.Redirect.PIPE).start();
    try (BufferedReader output = child.inputReader(StandardCharsets.UTF_8)) {
      String answer = output.readLine();
      double millis = (System.nanoTime() - start) / 1e6;
      if (child.waitFor() != 0 || !"1".equals(answer)) {
        throw new IOException(product + " answered " + answer + ", not 1");
      }
      return millis;
    }
  }

  /** Leaves out the other drivers, which {@code DriverManager} would load too. */
  private static String classPath(Product product) {
    return Splitter.on(File.pathSeparator)
        .splitToStream(System.getProperty("java.class.path"))
        .filter(
            entry -> {
              Matcher peer = PEER_JAR.matcher(entry);
              if (peer.find()) {
                return peer.group(1).equals(product.toString());
              }
              return product == Product.DGCC
                  || new File(entry, FirstAnswer.class.getName().replace('.', '/') + ".class")
                      .exists();
            })
        .collect(Collectors.joining(File.pathSeparator));
  }

  void script() throws IOException, InterruptedException {
    int inserts = Math.max(1, (int) (SCRIPT_INSERTS * options.scale));
    List<double[]> ours = new ArrayList<>();
    List<double[]> theirs = new ArrayList<>();
    for (int i = 0; i < options.repeats; i++) {
      System.err.println("script, run " + (i + 1));
      ours.add(options.jvm().run(new Inserts(options.subject(Product.DGCC, null), inserts)));
      theirs.add(options.jvm().run(new Inserts(options.subject(Product.H2, null), inserts)));
    }
    Markdown table =
        new Markdown(
            "A script of " + number(inserts) + " inserts with literals",
            "JVM",
            "dgcc ms",
            "H2 ms",
            "ratio");
    compare(table, "new, opening included", column(ours, 0), column(theirs, 0), 2);
    compare(table, "warm", column(ours, SCRIPT_RUNS - 1), column(theirs, SCRIPT_RUNS - 1), 2);
    table.print();
  }

  private static double[] column(List<double[]> rows, int column) {
    return rows.stream().mapToDouble(row -> row[column]).toArray();
  }

  private static void compare(
      Markdown table, String label, double[] ours, double[] theirs, double target) {
    double dgcc = Figures.median(ours);
    double h2 = Figures.median(theirs);
    table.row(label, number(dgcc), number(h2), Markdown.atMost(dgcc / h2, target));
  }

  /** The milliseconds of each of a few runs of the script, each into a new database. */
  private record Inserts(Subject subject, int count) implements Jvm.Task<double[]> {
    @Override
    public double[] call() throws SQLException {
      Dice dice = new Dice(7);
      List<String> script =
          IntStream.range(0, count)
              .mapToObj(
                  id ->
                      "INSERT INTO sale VALUES ("
                          + id
                          + ", '"
                          + dice.text(5, 30)
                          + "', "
                          + dice.decimal(-9_999, 999_999, 2)
                          + ", '"
                          + LocalDate.ofEpochDay(dice.between(15_000, 20_000))
                          + "', "
                          + (dice.percent(20) ? "NULL" : dice.between(1, 500))
                          + ")")
              .toList();
      double[] millis = new double[SCRIPT_RUNS];
      for (int run = 0; run < millis.length; run++) {
        long start = System.nanoTime();
        try (Connection connection = DriverManager.getConnection(subject.url("script" + run));
            Statement statement = connection.createStatement()) {
          statement.execute(
              "CREATE TABLE sale (id INT PRIMARY KEY, item VARCHAR(30), price DECIMAL(8,2), sold DATE, buyer INT)");
          for (String insert : script) {
            statement.execute(insert);
          }
          millis[run] = (System.nanoTime() - start) / 1e6;
          new Statements(connection).expect(count, "SELECT COUNT(*) FROM sale");
        }
      }
      return millis;
    }
  }
}
