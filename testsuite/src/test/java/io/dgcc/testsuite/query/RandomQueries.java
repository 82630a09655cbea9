package io.dgcc.testsuite.query;

import static io.dgcc.testsuite.query.RandomSchema.join;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import io.dgcc.testsuite.query.RandomSchema.ColumnType;
import io.dgcc.testsuite.query.RandomSchema.Family;
import io.dgcc.testsuite.query.RandomSchema.Table;
import io.dgcc.testsuite.query.RandomSchema.Value;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes queries that cannot fail and whose results do not depend on the plan. */
final class RandomQueries {
  /** A query with the types of its columns, which are named v0, v1 and so on. */
  record Query(String sql, List<ColumnType> types, boolean ordered) {
    /**
     * H2 moves conditions into a subquery past its window functions and a union's LIMIT; an OFFSET
     * stops that. It lacks LATERAL, and gets the join that means the same.
     */
    String forH2() {
      String plain = sql.replace(OPEN, "(SELECT * FROM (").replace(CLOSE, ") OFFSET 0 ROWS)");
      return plain.replace(LATERAL, "").replace(LATERAL_ON, " ON ").replaceAll(LATERAL_END, "");
    }
  }

  private static final String OPEN = "(/* from */";
  private static final String CLOSE = "/* to */)";

  private static final String LATERAL = "LATERAL (SELECT * FROM ";
  private static final String LATERAL_ON = " /* on */ WHERE ";
  private static final String LATERAL_END = " /\\* end \\*/[^)]*\\) \\w+ ON TRUE";

  private record From(String sql, List<Value> columns) {}

  private static final List<String> COMPARISONS =
      List.of("=", "=", "=", "<>", "<", "<=", ">", ">=");

  private final Random random;
  private final RandomSchema schema;
  private int aliases;

  RandomQueries(Random random, RandomSchema schema) {
    this.random = random;
    this.schema = schema;
  }

  Query next() {
    aliases = 0;
    return query(2);
  }

  private <T> T pick(List<T> choices) {
    return RandomSchema.pick(random, choices);
  }

  private String oneOf(String... choices) {
    return pick(List.of(choices));
  }

  private boolean oneIn(int chances) {
    return random.nextInt(chances) == 0;
  }

  private Query query(int depth) {
    Query query = select(depth);
    if (oneIn(8)) {
      From other = from(0);
      String values = join(query.types(), type -> ofType(other.columns(), type));
      String operator = oneOf("UNION", "UNION ALL", "INTERSECT", "EXCEPT");
      query =
          new Query(
              "%s %s SELECT %s FROM %s".formatted(query.sql(), operator, values, other.sql()),
              query.types(),
              false);
    }
    if (oneIn(2)) {
      return query;
    }
    List<Integer> positions =
        new ArrayList<>(IntStream.range(0, query.types().size()).boxed().toList());
    Collections.shuffle(positions, random);
    if (oneIn(8)) {
      // Only the first key is sorted by, so that there are ties, whose order is open.
      return new Query(
          "%s ORDER BY %d%s FETCH FIRST %s ROWS WITH TIES"
              .formatted(
                  query.sql(), positions.get(0) + 1, direction(), oneOf("1", "3", "40 PERCENT")),
          query.types(),
          false);
    }
    String sql = query.sql();
    if (oneIn(6) && !sql.matches("SELECT DISTINCT.*|.*(UNION|INTERSECT|EXCEPT).*")) {
      sql =
          sql.replaceFirst(
              "SELECT", "SELECT DISTINCT ON (v" + random.nextInt(positions.size()) + ")");
    }
    String limit =
        oneIn(12)
            ? " FETCH FIRST 30 PERCENT ROWS ONLY"
            : oneIn(2)
                ? ""
                : " LIMIT " + random.nextInt(6) + (oneIn(3) ? " OFFSET " + random.nextInt(3) : "");
    return new Query(
        sql + " ORDER BY " + join(positions, position -> (position + 1) + direction()) + limit,
        query.types(),
        true);
  }

  private String direction() {
    return oneOf("", "", " DESC") + (oneIn(6) ? oneOf(" NULLS FIRST", " NULLS LAST") : "");
  }

  private Query select(int depth) {
    From from = from(depth);
    List<Value> columns = from.columns();
    List<Value> values = new ArrayList<>();
    // H2 takes some lists of rows for unknown that are false, which only a whole WHERE hides.
    String tail =
        oneIn(6)
            ? ""
            : " WHERE " + (oneIn(20) ? rowComparison(columns, true) : conjunction(columns, depth));
    if (oneIn(25)) {
      tail +=
          (tail.isEmpty() ? " WHERE " : " AND ")
              + oneOf("ROWNUM <= 3", "ROWNUM = 1", "ROWNUM > 1", "ROWNUM() > 0");
      values.add(new Value(oneOf("COUNT(*)", "MAX(ROWNUM)"), ColumnType.BIGINT));
    } else if (oneIn(4)) {
      values.addAll(some(0, 2, () -> pick(columns)));
      tail += values.isEmpty() ? "" : " GROUP BY " + join(values, Value::sql);
      values.addAll(some(1, 2, () -> aggregate(columns)));
      Value tested = aggregate(columns);
      tail +=
          oneIn(4)
              ? " HAVING "
                  + tested.sql()
                  + " "
                  + pick(COMPARISONS)
                  + " "
                  + pick(tested.type().family.literals)
              : "";
    } else {
      values.addAll(some(1, 3, () -> oneIn(12) ? window(columns) : value(columns, depth)));
      tail += oneIn(20) ? " QUALIFY " + window(columns).sql() + " IS NOT NULL" : "";
    }
    StringJoiner list = new StringJoiner(", ");
    for (int i = 0; i < values.size(); i++) {
      list.add(values.get(i).sql() + " AS v" + i);
    }
    return new Query(
        "SELECT " + (oneIn(6) ? "DISTINCT " : "") + list + " FROM " + from.sql() + tail,
        Lists.transform(values, Value::type),
        false);
  }

  private <T> List<T> some(int least, int most, Supplier<T> maker) {
    return Stream.generate(maker).limit(least + random.nextInt(most - least + 1)).toList();
  }

  private From from(int depth) {
    From from = source(depth);
    for (int joins = 0; joins < 3 && oneIn(2); joins++) {
      From right = source(depth);
      List<Value> columns = ImmutableList.copyOf(Iterables.concat(from.columns(), right.columns()));
      Value key = pick(right.columns());
      String on =
          key.sql()
              + " = "
              + comparable(from.columns(), key.type())
              + (oneIn(3) ? " AND " + condition(columns, 0) : "");
      String join = oneOf("JOIN", "JOIN", "LEFT JOIN", "RIGHT JOIN");
      String joined = right.sql() + " ON " + on;
      if (right.sql().matches("\\w+ \\w+") && !join.startsWith("RIGHT") && oneIn(5)) {
        String alias = right.sql().substring(right.sql().indexOf(' '));
        joined =
            LATERAL
                + right.sql()
                + LATERAL_ON
                + on
                + " /* end */"
                + oneOf("", " ORDER BY 1", " LIMIT 99")
                + ")"
                + alias
                + " ON TRUE";
      }
      from = new From(from.sql() + " " + join + " " + joined, columns);
    }
    return from;
  }

  private From source(int depth) {
    String alias = "a" + aliases++;
    if (oneIn(30)) {
      ColumnType type = pick(List.of(ColumnType.INT, ColumnType.VARCHAR, ColumnType.DATE));
      String values = String.join(", ", some(1, 4, () -> pick(type.values)));
      return new From(
          "%s(v %s = ARRAY[%s]) %s"
              .formatted(oneOf("TABLE", "TABLE_DISTINCT"), type.sql, values, alias),
          List.of(new Value(alias + ".v", type)));
    } else if (depth == 0 || !oneIn(5)) {
      Table table = pick(schema.tables);
      return new From(
          table.name() + " " + alias,
          Lists.transform(
              table.columns(), column -> new Value(alias + "." + column.sql(), column.type())));
    }
    Query query = query(depth - 1);
    List<Value> columns = new ArrayList<>();
    query.types().forEach(type -> columns.add(new Value(alias + ".v" + columns.size(), type)));
    return new From(OPEN + query.sql() + CLOSE + " " + alias, columns);
  }

  private Value value(List<Value> columns, int depth) {
    Value column = pick(columns);
    ColumnType type = column.type();
    String other = ofType(columns, type);
    return switch (random.nextInt(16)) {
      case 0 -> new Value("COALESCE(" + column.sql() + ", " + other + ")", type);
      case 1 ->
          new Value(
              "CASE WHEN "
                  + condition(columns, 0)
                  + " THEN "
                  + column.sql()
                  + " ELSE "
                  + other
                  + " END",
              type);
      case 2 ->
          type == ColumnType.INT
              ? new Value("(" + column.sql() + oneOf(" + ", " - ") + other + ")", type)
              : column;
      case 3 -> new Value("(" + condition(columns, depth) + ")", ColumnType.BOOLEAN);
      case 4 ->
          depth == 0
              ? column
              : new Value(
                  subquery(columns, depth, inner -> "MAX(" + ofType(inner, type) + ")"), type);
      default -> column;
    };
  }

  private Value aggregate(List<Value> columns) {
    return aggregate(columns, "");
  }

  /** A result whose scale or last digits are open is cast to a fixed type. */
  private Value aggregate(List<Value> columns, String over) {
    Value call = aggregateCall(columns);
    return call.type() == ColumnType.DECIMAL
        ? new Value("CAST(" + call.sql() + over + " AS DECIMAL(6, 2))", call.type())
        : new Value(call.sql() + over, call.type());
  }

  private Value aggregateCall(List<Value> columns) {
    Value column = pick(columns);
    String argument =
        "("
            + (oneIn(4) ? "DISTINCT " : "")
            + column.sql()
            + ")"
            + (oneIn(8) ? " FILTER (WHERE " + condition(columns, 0) + ")" : "");
    String within = " WITHIN GROUP (ORDER BY " + column.sql() + direction() + ")";
    boolean isInt = column.type() == ColumnType.INT;
    return switch (random.nextInt(8)) {
      case 2 ->
          new Value(
              oneOf("MODE()", "PERCENTILE_DISC(0.5)", "PERCENTILE_DISC(0.3)") + within,
              column.type());
      case 3 ->
          new Value(
              oneOf("RANK(", "DENSE_RANK(") + typed(column.type()) + ")" + within,
              ColumnType.BIGINT);
      case 4 ->
          isInt
              ? new Value(
                  oneOf(
                      "PERCENTILE_CONT(0.25)" + within,
                      "MEDIAN" + argument,
                      "BIT_NOR_AGG(" + column.sql() + ")",
                      "REGR_AVGX(" + column.sql() + ", " + ofType(columns, ColumnType.INT) + ")"),
                  ColumnType.DECIMAL)
              : new Value(
                  "REGR_COUNT(" + column.sql() + ", " + pick(columns).sql() + ")",
                  ColumnType.BIGINT);
      case 0 -> new Value("COUNT(*)", ColumnType.BIGINT);
      case 1 ->
          new Value(
              (column.type() == ColumnType.INT ? "SUM" : "COUNT") + argument, ColumnType.BIGINT);
      default -> new Value(oneOf("MIN", "MAX") + argument, column.type());
    };
  }

  /** A window function whose value is the same for rows that its order does not tell apart. */
  private Value window(List<Value> columns) {
    Value key = pick(columns);
    String over =
        " OVER ("
            + (oneIn(2) ? "PARTITION BY " + pick(columns).sql() : "")
            + " ORDER BY "
            + key.sql()
            + direction();
    if (oneIn(3)) {
      return new Value(oneOf("RANK()", "DENSE_RANK()") + over + ")", ColumnType.BIGINT);
    }
    String frame =
        key.type() == ColumnType.INT && oneIn(2)
            ? oneOf(
                " RANGE BETWEEN 1 PRECEDING AND 2 FOLLOWING",
                " RANGE 2 PRECEDING",
                " RANGE BETWEEN 1 FOLLOWING AND UNBOUNDED FOLLOWING")
            : oneOf(
                "",
                " RANGE BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING",
                " GROUPS BETWEEN 1 PRECEDING AND 1 FOLLOWING",
                " GROUPS BETWEEN 3 PRECEDING AND 2 PRECEDING",
                " RANGE UNBOUNDED PRECEDING EXCLUDE GROUP");
    return aggregate(columns, over + frame + ")");
  }

  private String conjunction(List<Value> columns, int depth) {
    return String.join(" AND ", some(1, 2, () -> condition(columns, depth)));
  }

  private String condition(List<Value> columns, int depth) {
    Value column = pick(columns);
    String left = column.sql() + " ";
    Supplier<String> right =
        () -> oneIn(4) ? comparable(columns, column.type()) : literal(column.type());
    return switch (random.nextInt(depth > 0 ? 17 : 12)) {
      case 0 -> left + oneOf("IS NULL", "IS NOT NULL");
      case 1 ->
          left
              + oneOf("BETWEEN ", "BETWEEN ", "NOT BETWEEN ")
              + right.get()
              + " AND "
              + right.get();
      case 2 ->
          left + oneOf("IN (", "IN (", "NOT IN (") + String.join(", ", some(1, 4, right)) + ")";
      case 3 -> "(" + condition(columns, depth) + " OR " + condition(columns, 0) + ")";
      case 4 -> "NOT (" + conjunction(columns, 0) + ")";
      case 5 -> left + oneOf("IS DISTINCT FROM ", "IS NOT DISTINCT FROM ") + right.get();
      case 6 -> rowComparison(columns, false);
      case 7 ->
          column.type() == ColumnType.VARCHAR
              ? left + "LIKE " + oneOf("'a%'", "'%b'", "'a_'", "'a\\%'", "''")
              : "(%s= %s OR %s= %s)".formatted(left, right.get(), left, right.get());
      case 12, 13 ->
          left
              + oneOf("IN ", "IN ", "NOT IN ")
              + subquery(columns, depth, inner -> ofType(inner, column.type()));
      case 14 -> oneOf("EXISTS ", "NOT EXISTS ") + subquery(columns, depth, inner -> "1");
      case 15 ->
          left
              + pick(COMPARISONS)
              + oneOf(" ANY ", " ALL ")
              + subquery(columns, depth, inner -> ofType(inner, column.type()));
      case 16 ->
          left
              + pick(COMPARISONS)
              + " "
              + subquery(columns, depth, inner -> "MIN(" + comparable(inner, column.type()) + ")");
      default -> left + pick(COMPARISONS) + " " + right.get();
    };
  }

  private String rowComparison(List<Value> columns, boolean listed) {
    List<Value> fields = some(2, 3, () -> pick(columns));
    Supplier<String> row =
        () -> "(" + join(fields, field -> oneIn(10) ? "NULL" : typed(field.type())) + ")";
    String left = "(" + join(fields, Value::sql) + ") ";
    return left
        + (listed
            ? "IN (" + row.get() + ", " + row.get() + ")"
            : pick(COMPARISONS) + " " + row.get());
  }

  private String subquery(List<Value> outer, int depth, Function<List<Value>, String> selected) {
    From from = source(0);
    Value key = pick(from.columns());
    String where =
        oneIn(2)
            ? key.sql() + " " + pick(COMPARISONS) + " " + comparable(outer, key.type())
            : condition(from.columns(), depth - 1);
    return "(SELECT "
        + selected.apply(from.columns())
        + " FROM "
        + from.sql()
        + " WHERE "
        + where
        + ")";
  }

  private String ofType(List<Value> columns, ColumnType type) {
    List<Value> fitting = columns.stream().filter(column -> column.type() == type).toList();
    return fitting.isEmpty() ? typed(type) : pick(fitting).sql();
  }

  private String comparable(List<Value> columns, ColumnType type) {
    List<Value> fitting =
        columns.stream().filter(column -> column.type().family == type.family).toList();
    return fitting.isEmpty() ? literal(type) : pick(fitting).sql();
  }

  private String typed(ColumnType type) {
    return "CAST(" + pick(type.values) + " AS " + type.sql + ")";
  }

  private String literal(ColumnType type) {
    return oneIn(15)
        ? "NULL"
        : type.family != Family.MOMENT && oneIn(2) ? pick(type.values) : pick(type.family.literals);
  }
}
