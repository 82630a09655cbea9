package io.dgcc.testsuite.query;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.SQLException;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Random queries must give H2's rows and types, with indexes and without. {@code -Dqueries.seeds=N}
 * runs more schemas, from {@code -Dqueries.seed} on.
 */
class RandomQueriesTest {
  private static final int QUERIES_PER_SCHEMA = 150;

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
    int withRows = 0;
    try (Database h2 = Database.h2(schema.plain);
        Database plain = Database.dgcc(schema.plain);
        Database indexed = Database.dgcc(schema.indexed)) {
      for (int i = 0; i < QUERIES_PER_SCHEMA; i++) {
        RandomQueries.Query query = queries.next();
        String where = "-Dqueries.seed=" + seed + " -Dqueries.seeds=1\n" + query.sql() + "\n";
        List<String> answer = answer(plain, query.sql(), query.ordered());
        assertEquals(
            answer, answer(indexed, query.sql(), query.ordered()), "With indexes, " + where);
        List<String> expected;
        try {
          expected = answer(h2, query.forH2(), query.ordered());
        } catch (SQLException unanswered) {
          // H2 cannot always read the text that it makes of a subquery.
          continue;
        }
        assertEquals(expected, answer, where);
        withRows += answer.size() > 1 ? 1 : 0;
      }
    }
    assertTrue(withRows > QUERIES_PER_SCHEMA / 10, "Too few queries give rows");
  }

  /** The columns' types, with DECIMAL and NUMERIC as one, and then the rows. */
  private static List<String> answer(Database database, String sql, boolean ordered)
      throws SQLException {
    List<String> lines = database.typesAndRows(sql);
    lines.set(0, lines.get(0).replace("NUMERIC", "DECIMAL"));
    if (!ordered) {
      Collections.sort(lines.subList(1, lines.size()));
    }
    return lines;
  }
}
