package io.dgcc.bench.tpcc;

import io.dgcc.bench.workload.Request;
import io.dgcc.bench.workload.Signature;
import io.dgcc.bench.workload.Statements;
import io.dgcc.bench.workload.Tally;
import io.dgcc.bench.workload.Workload;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Types;
import java.util.List;
import java.util.function.Supplier;

/**
 * TPC-C on one warehouse, without keying and think times.
 *
 * @param size the fraction of the standard's customers, orders and items
 */
public record Tpcc(Mix mix, double size) implements Workload {
  static final int NEW_ORDER = 0;
  static final int PAYMENT = 1;
  static final int ORDER_STATUS = 2;
  static final int DELIVERY = 3;
  static final int STOCK_LEVEL = 4;

  static final int WAREHOUSE = 1;
  static final int DISTRICTS = 10;

  /** Which transactions run. */
  public enum Mix {
    STANDARD,
    NEW_ORDER,
    PAYMENT
  }

  public int items() {
    return Math.max(100, (int) (100_000 * size));
  }

  /** Customers, and at first orders, in each district. */
  public int customers() {
    return Math.max(30, (int) (3_000 * size));
  }

  public static String surname(int number) {
    return Population.surname(number);
  }

  int surnames() {
    return customers() / 3;
  }

  @Override
  public String name() {
    return switch (mix) {
      case STANDARD -> "tpcc";
      case NEW_ORDER -> "neworder";
      case PAYMENT -> "payment";
    };
  }

  @Override
  public String script() {
    try {
      Path classes =
          Path.of(Tpcc.class.getProtectionDomain().getCodeSource().getLocation().toURI());
      for (Path directory = classes; directory != null; directory = directory.getParent()) {
        Path script = directory.resolve("examples/tpcc.sql");
        if (Files.exists(script)) {
          return Files.readString(script);
        }
      }
      throw new IllegalStateException("No examples/tpcc.sql above " + classes);
    } catch (IOException | java.net.URISyntaxException e) {
      throw new IllegalStateException("Cannot read examples/tpcc.sql", e);
    }
  }

  /** HSQLDB drops a SIGNAL inside a loop, so its NewOrder leaves the loop and signals then. */
  @Override
  public String scriptForHsqldb() {
    String loop = "WHILE n <= CARDINALITY(items) DO";
    String signal = "SIGNAL SQLSTATE '45000' SET MESSAGE_TEXT = 'Item number is not valid';";
    String after = "INSERT INTO orders VALUES";
    return script()
        .replace(loop, "each_line: " + loop)
        .replace(signal, "LEAVE each_line;")
        .replace(after, "IF price IS NULL THEN " + signal + " END IF; " + after);
  }

  @Override
  public List<Signature> signatures() {
    return List.of(
        new Signature(
            "new_order",
            7,
            List.of(Types.INTEGER, Types.VARCHAR, Types.CHAR, Types.VARCHAR, Types.DECIMAL),
            false),
        new Signature("payment", 8, List.of(Types.INTEGER, Types.VARCHAR, Types.DECIMAL), false),
        new Signature(
            "order_status",
            4,
            List.of(Types.VARCHAR, Types.DECIMAL, Types.INTEGER, Types.INTEGER),
            true),
        new Signature("delivery", 3, List.of(Types.INTEGER), false),
        new Signature("stock_level", 3, List.of(Types.INTEGER), false));
  }

  @Override
  public void fill(Connection connection) throws SQLException {
    new Population(this, connection).fill();
  }

  @Override
  public Supplier<Request> requests(long seed) {
    return new Terminal(this, seed);
  }

  @Override
  public List<Object> interact(Statements sql, Request request) throws SQLException {
    return new Transactions(sql, request).run();
  }

  @Override
  public void check(Statements sql, Tally committed) throws SQLException {
    Consistency.check(this, sql, committed);
  }
}
