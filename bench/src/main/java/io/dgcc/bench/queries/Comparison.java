package io.dgcc.bench.queries;

import io.dgcc.bench.run.Markdown;
import io.dgcc.bench.run.Product;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Checks the products' answers to a set of queries against each other, and tabulates the times. */
public final class Comparison {
  private static final double MEAN_TARGET = 3;
  private static final double LEAST_TARGET = 0.5;

  /** Whose answer is right: the first of these that gave one. */
  private static final List<Product> ORACLES =
      List.of(Product.H2, Product.DUCKDB, Product.SQLITE, Product.HSQLDB, Product.HSQLDB_MVCC);

  private final List<Product> products;
  private final Markdown table;
  private final List<Double> ratios = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private final List<String> faults = new ArrayList<>();

  public Comparison(String title, List<String> names, Map<Product, Map<String, Outcome>> results) {
    products = List.copyOf(results.keySet());
    table =
        new Markdown(
            title + ", in ms",
            Stream.of(
                    Stream.of("query", "rows"),
                    products.stream().map(Product::toString),
                    Stream.of("fastest peer over dgcc", "checked against"))
                .flatMap(part -> part)
                .toArray(String[]::new));
    for (String name : names) {
      Map<Product, Outcome> outcomes = new EnumMap<>(Product.class);
      results.forEach(
          (product, all) -> outcomes.put(product, Objects.requireNonNull(all.get(name))));
      compare(name, outcomes);
    }
  }

  /** The queries that dgcc failed or answered wrongly. */
  public List<String> faults() {
    return faults;
  }

  /** The queries that another product failed or answered otherwise than the oracle. */
  List<String> notes() {
    return notes;
  }

  List<Double> ratios() {
    return ratios;
  }

  private void compare(String name, Map<Product, Outcome> outcomes) {
    Optional<Product> oracle =
        ORACLES.stream().filter(each -> outcomes.get(each) instanceof Outcome.Timed).findFirst();
    List<Object> row = new ArrayList<>(List.of(name, rows(outcomes)));
    double ours = Double.NaN;
    double fastestPeer = Double.POSITIVE_INFINITY;
    for (Product product : products) {
      Outcome outcome = Objects.requireNonNull(outcomes.get(product));
      Optional<String> fault =
          outcome instanceof Outcome.Failed failed
              ? Optional.of(failed.message())
              : oracle.flatMap(right -> difference(outcomes, product, right));
      if (fault.isPresent()) {
        (product == Product.DGCC ? faults : notes)
            .add(name + " on " + product + ": " + fault.get());
        row.add(outcome instanceof Outcome.Failed ? "failed" : "differs");
        continue;
      }
      double millis =
          outcome instanceof Outcome.Timed timed
              ? timed.millis()
              : ((Outcome.TooSlow) outcome).limitMillis();
      row.add((outcome instanceof Outcome.TooSlow ? "over " : "") + millis(millis));
      if (product == Product.DGCC) {
        // The limit would flatter dgcc, as it does a peer.
        ours = outcome instanceof Outcome.TooSlow ? Double.POSITIVE_INFINITY : millis;
      } else if (product != Product.DUCKDB) {
        fastestPeer = Math.min(fastestPeer, millis);
      }
    }
    boolean comparable = !Double.isNaN(ours) && Double.isFinite(fastestPeer);
    if (comparable) {
      ratios.add(fastestPeer / ours);
    }
    row.add(comparable ? Markdown.number(fastestPeer / ours) + "x" : "");
    row.add(oracle.map(Product::toString).orElse("nothing"));
    table.row(row.toArray());
  }

  private static Optional<String> difference(
      Map<Product, Outcome> outcomes, Product product, Product oracle) {
    if (outcomes.get(product) instanceof Outcome.Timed given
        && outcomes.get(oracle) instanceof Outcome.Timed right) {
      boolean exact = product == Product.DGCC && oracle == Product.H2;
      for (int i = 0; i < Math.min(given.answers().size(), right.answers().size()); i++) {
        Optional<String> difference =
            given.answers().get(i).difference(right.answers().get(i), exact);
        if (difference.isPresent()) {
          return difference;
        }
      }
    }
    return Optional.empty();
  }

  private static String rows(Map<Product, Outcome> outcomes) {
    for (Outcome outcome : outcomes.values()) {
      if (outcome instanceof Outcome.Timed timed) {
        return String.valueOf(timed.answers().get(0).rows().size());
      }
    }
    return "";
  }

  private static String millis(double millis) {
    return millis >= 1
        ? Markdown.number(millis)
        : new BigDecimal(millis, new MathContext(3)).toPlainString();
  }

  public void print() {
    table.print();
    if (!ratios.isEmpty()) {
      DoubleSummaryStatistics logs = ratios.stream().mapToDouble(Math::log).summaryStatistics();
      System.out.printf(
          "%nOver the fastest peer of each of %d queries: geometric mean %s, least %s.%n",
          ratios.size(),
          Markdown.atLeast(Math.exp(logs.getAverage()), MEAN_TARGET),
          Markdown.atLeast(Math.exp(logs.getMin()), LEAST_TARGET));
    }
    if (!notes.isEmpty() || !faults.isEmpty()) {
      System.out.println();
      Stream.concat(faults.stream(), notes.stream())
          .forEach(note -> System.out.println("- " + note));
    }
  }
}
