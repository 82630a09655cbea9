package io.dgcc.bench;

import com.google.common.base.Preconditions;
import io.dgcc.bench.queries.ApplicationSet;
import io.dgcc.bench.queries.Comparison;
import io.dgcc.bench.queries.Outcome;
import io.dgcc.bench.queries.Query;
import io.dgcc.bench.queries.QueryRun;
import io.dgcc.bench.queries.QuerySet;
import io.dgcc.bench.queries.Tpch;
import io.dgcc.bench.run.Product;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Option;

/** How long queries take, against the fastest peer of each. */
final class Queries {
  static final double WARMUP_SECONDS = 0.2;
  private static final double TPCH_SCALE_FACTOR = 0.1;

  @Option(
      names = {"-q", "--query"},
      split = ",",
      paramLabel = "NAME",
      description = "Only these queries of the form queries, named as in its tables.")
  private List<String> asked = new ArrayList<>();

  @Option(
      names = "--limit",
      paramLabel = "<seconds>",
      description = "The time after which a query is stopped (${DEFAULT-VALUE}).")
  private double limitSeconds = 3;

  @Option(names = "--explain", description = "Prints each query's text and plan too.")
  private boolean explain;

  void run(Options options) throws IOException, InterruptedException {
    List<QuerySet> sets =
        options.parts("application", "tpch").stream()
            .<QuerySet>map(
                part ->
                    part.equals("tpch")
                        ? new Tpch(TPCH_SCALE_FACTOR * options.scale)
                        : new ApplicationSet(Math.min(1, options.scale)))
            .toList();
    List<String> known = sets.stream().flatMap(set -> names(set).stream()).toList();
    Preconditions.checkArgument(
        known.containsAll(asked), "--query must be of %s", String.join(", ", known));
    Preconditions.checkArgument(limitSeconds > 0, "--limit must be above 0");
    List<String> faults = new ArrayList<>();
    for (QuerySet set : sets) {
      List<String> names =
          names(set).stream().filter(name -> asked.isEmpty() || asked.contains(name)).toList();
      if (names.isEmpty()) {
        continue;
      }
      Map<Product, Map<String, Outcome>> results = new EnumMap<>(Product.class);
      for (Product product : options.products) {
        QueryRun run =
            new QueryRun(
                options.subject(product, null),
                set,
                names,
                options.timing(),
                limitSeconds,
                explain);
        results.put(product, options.jvm().run(run));
      }
      Comparison comparison = new Comparison(set.title(), names, results);
      comparison.print();
      faults.addAll(comparison.faults());
    }
    if (!faults.isEmpty()) {
      throw new IOException("dgcc gave no answer or a wrong one: " + String.join("; ", faults));
    }
  }

  private static List<String> names(QuerySet set) {
    return set.queries(Product.DGCC).stream().map(Query::name).toList();
  }
}
