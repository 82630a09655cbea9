package io.dgcc.testsuite.query;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.base.Splitter;
import io.dgcc.testsuite.oracle.Outcome;
import java.sql.SQLException;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Random queries must give H2's rows and types, with indexes and without, under any statistics and
 * in a procedure. Seeds take turns at the modes and the orders of nulls. {@code -Dqueries.seeds=N}
 * runs more schemas, from {@code -Dqueries.seed} on.
 */
class RandomQueriesTest {
  private static final int QUERIES_PER_SCHEMA = 150;
  private static final int STATISTICS_PER_QUERY = 3;
  private static final int QUERIES_PER_PROCEDURE = 3;

  static LongStream seeds() {
    long first = Long.getLong("queries.seed", 1);
    return LongStream.range(first, first + Integer.getInteger("queries.seeds", 4));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void agreeWithH2(long seed) throws SQLException {
    Random random = new Random(seed);
    RandomSchema schema = new RandomSchema(random);
    RandomQueries queries = new RandomQueries(random, schema);
    List<String> settings =
        List.of(
            "SET DEFAULT_NULL_ORDERING "
                + List.of("LAST", "LOW", "HIGH", "FIRST").get((int) (seed % 4)),
            "SET MODE "
                + List.of("REGULAR", "REGULAR", "PostgreSQL", "MySQL", "LEGACY")
                    .get((int) (seed % 5)));
    schema.plain.addAll(settings);
    schema.indexed.addAll(settings);
    schema.indexed.add("CREATE TABLE calls (n INT)");
    int withRows = 0;
    try (Database h2 = Database.h2(schema.plain);
        Database plain = Database.dgcc(schema.plain);
        Database indexed = Database.guarded(schema.indexed);
        Database misinformed = Database.guarded(schema.indexed)) {
      for (int i = 0; i < QUERIES_PER_SCHEMA; i++) {
        RandomQueries.Query query = queries.next();
        String where = "-Dqueries.seed=" + seed + " -Dqueries.seeds=1\n" + query.sql() + "\n";
        Outcome found = plain.run(query.sql());
        assertFalse(found.failed(), where + found);
        assertEquals(
            describe(found, query),
            describe(indexed.run(query.sql()), query),
            "With indexes, " + where);
        for (int round = 0; round < STATISTICS_PER_QUERY; round++) {
          misinformed.misinform((seed * QUERIES_PER_SCHEMA + i) * STATISTICS_PER_QUERY + round);
          assertEquals(
              describe(found, query),
              describe(misinformed.run(query.sql()), query),
              () -> where + misinformed.run("EXPLAIN " + query.sql()).text() + "\n");
        }
        if (i % QUERIES_PER_PROCEDURE == 0) {
          assertEquals(
              describe(found, query),
              describe(inProcedure(indexed, query), query),
              "In a procedure, " + where);
        }
        // H2 cannot always read the text that it makes of a subquery.
        Outcome expected = h2.run(query.forH2());
        if (!expected.failed()) {
          assertEquals(describe(expected, query), describe(found, query), where);
          withRows += expected.text().equals("no rows") ? 0 : 1;
        }
      }
    }
    assertTrue(withRows > QUERIES_PER_SCHEMA / 10, "Too few queries give rows");
  }

  /** The procedure writes, so that it runs as a graph and is held to its keys. */
  private static Outcome inProcedure(Database database, RandomQueries.Query query) {
    Outcome made =
        database.run(
            "CREATE OR REPLACE PROCEDURE p() BEGIN INSERT INTO calls VALUES 1; "
                + query.sql()
                + "; END");
    return made.failed() ? made : database.run("CALL p() /* ORDER BY */");
  }

  /** The types, with DECIMAL and NUMERIC as one, and the rows. */
  static String describe(Outcome outcome, RandomQueries.Query query) {
    List<String> rows = Splitter.on("; ").splitToList(outcome.text());
    return outcome.types().toString().replace("NUMERIC", "DECIMAL")
        + (query.ordered() ? rows : rows.stream().sorted().toList());
  }
}
