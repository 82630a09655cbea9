package io.dgcc.bench.queries;

import com.google.common.io.Resources;
import io.dgcc.bench.run.Product;
import io.dgcc.bench.tpcc.Tpcc;
import io.dgcc.bench.workload.Dice;
import io.dgcc.bench.workload.Statements;
import io.dgcc.parser.ScriptSplitter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The queries of an application's pages and reports, on one TPC-C warehouse.
 *
 * @param size the fraction of the warehouse's customers, orders and items
 */
public record ApplicationSet(double size) implements QuerySet {
  private static final Pattern NAMED_QUERY = Pattern.compile("-- (\\S+)\\s+([^;]+);");
  private static final Pattern PARAMETER = Pattern.compile(":(\\w+)");
  private static final int ARGUMENT_LISTS = 64;
  private static final int ORDERS_A_DAY = 10;
  private static final LocalDateTime FIRST_DAY = LocalDateTime.of(2020, 1, 2, 0, 0);

  @Override
  public String title() {
    return "An application's queries";
  }

  private Tpcc warehouse() {
    return new Tpcc(Tpcc.Mix.STANDARD, size);
  }

  private Stream<String> script(String start) {
    return ScriptSplitter.split(warehouse().script()).statements().stream()
        .map(part -> part.text().replaceAll("--.*", "").strip())
        .filter(sql -> sql.startsWith(start));
  }

  @Override
  public List<String> tables() {
    return script("CREATE TABLE").toList();
  }

  @Override
  public List<String> indexes() {
    return Stream.concat(
            script("CREATE INDEX"),
            Stream.of(
                "CREATE INDEX item_by_image ON item (i_im_id)",
                "CREATE INDEX orders_by_day ON orders (o_entry_d)",
                "CREATE INDEX history_by_customer ON history (h_c_w_id, h_c_d_id, h_c_id)"))
        .toList();
  }

  /** TPC-C starts with one date, one quantity and one balance, so this spreads them out. */
  @Override
  public void fill(Connection connection) throws SQLException {
    warehouse().fill(connection);
    try (Statement statement = connection.createStatement();
        PreparedStatement date =
            connection.prepareStatement(
                "UPDATE orders SET o_entry_d = ? WHERE o_w_id = 1 AND o_d_id = ? AND o_id BETWEEN ? AND ?")) {
      statement.execute(
          "UPDATE order_line SET ol_quantity = 1 + MOD(ol_i_id + ol_o_id, 10), ol_amount = MOD(ol_i_id * 7919 + ol_o_id, 999999) * 0.01");
      statement.execute(
          "UPDATE customer SET c_balance = MOD(c_id * 7919 + c_d_id * 104729, 500000) * 0.01");
      for (int day = 0; day * ORDERS_A_DAY < warehouse().customers(); day++) {
        for (int district = 1; district <= 10; district++) {
          int last = (day + 1) * ORDERS_A_DAY;
          Statements.bind(
              date,
              new Object[] {FIRST_DAY.plusDays(day), district, last - ORDERS_A_DAY + 1, last});
          date.executeUpdate();
        }
      }
    }
  }

  @Override
  public List<Query> queries(Product product) {
    Dice dice = new Dice(14);
    List<Map<String, Object>> draws =
        Stream.generate(() -> draw(dice)).limit(ARGUMENT_LISTS).toList();
    List<Query> queries = new ArrayList<>();
    for (Matcher query = NAMED_QUERY.matcher(text()); query.find(); ) {
      // HSQLDB infers no type for a parameter in a row.
      String sql =
          product == Product.HSQLDB || product == Product.HSQLDB_MVCC
              ? query
                  .group(2)
                  .replace(
                      "(1, :district, :order,", "(1, CAST(:district AS INT), CAST(:order AS INT),")
              : query.group(2);
      List<String> names = PARAMETER.matcher(sql).results().map(name -> name.group(1)).toList();
      List<List<Object>> arguments =
          draws.stream()
              .map(
                  draw ->
                      names.stream()
                          .map(name -> Objects.requireNonNull(draw.get(name), name))
                          .toList())
              .distinct()
              .toList();
      queries.add(new Query(query.group(1), PARAMETER.matcher(sql).replaceAll("?"), arguments));
    }
    return queries;
  }

  /** A value for each named parameter. */
  private Map<String, Object> draw(Dice dice) {
    int customers = warehouse().customers();
    int order = dice.between(1, customers);
    LocalDateTime day = FIRST_DAY.plusDays(order / ORDERS_A_DAY);
    String surname = Tpcc.surname(dice.between(0, customers / 3 - 1));
    return Map.ofEntries(
        Map.entry("district", dice.between(1, 10)),
        Map.entry("customer", dice.between(1, customers)),
        Map.entry("order", order),
        Map.entry("later_order", order + 20),
        Map.entry("item", dice.between(1, warehouse().items())),
        Map.entry("image", dice.between(1, 10_000)),
        Map.entry("quantity", dice.between(1, 9)),
        Map.entry("surname", surname),
        Map.entry("prefix", surname.substring(0, 6) + "%"),
        Map.entry("contains", "%" + dice.text(4, 4) + "%"),
        Map.entry("day", day),
        Map.entry("week_later", day.plusWeeks(1)));
  }

  private static String text() {
    try {
      return Resources.toString(
          Resources.getResource(ApplicationSet.class, "application.sql"), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
