package io.dgcc.testsuite.query;

import com.google.common.base.Splitter;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDate;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Random data and queries that are large and varied enough for every step that works on batches.
 */
final class BatchQueries {
  static final int BIG_ROWS = 9_000;

  private static final String COLUMNS =
      """
      (id INT PRIMARY KEY, k INT, n INT, b BIGINT, d DECIMAL(12, 2), w DECIMAL(30, 5), f DOUBLE, r REAL,
      s VARCHAR(60), u VARCHAR(60), c CHAR(9), i VARCHAR_IGNORECASE(60), x DATE, t TIMESTAMP, o BOOLEAN)""";

  private static final List<String> WORDS =
      List.of(
          "",
          "a",
          "a ",
          "ab",
          "AB",
          "abcd",
          "seven77",
          "eight888",
          "caf\u00e9",
          "CAF\u00c9",
          "50%_",
          "a long abcd prefix 1",
          "a long abcd prefix 2",
          "a long abcd prefix");
  private static final List<String> WIDE_WORDS =
      List.of("\u0416\u0443\u043a", "\u0436\u0443\u043a", "ab\u4e2d abcd");

  private final Random random;

  /** Whether queries may fail, and give what only dgcc defines, such as the first rows of a tie. */
  private final boolean wild;

  private List<String> tables = List.of();

  BatchQueries(long seed, boolean wild) {
    this.random = new Random(seed);
    this.wild = wild;
  }

  /**
   * Makes the same tables each time. The rare values are in a few batches, so that the forms of a
   * column mix.
   */
  static void load(Connection connection) throws SQLException {
    BatchQueries data = new BatchQueries(1, false);
    try (Statement statement = connection.createStatement()) {
      for (String table : List.of("big", "mid", "few")) {
        statement.execute("CREATE TABLE " + table + COLUMNS);
        statement.execute("CREATE INDEX ON " + table + " (k, x)");
        try (PreparedStatement insert =
            connection.prepareStatement(
                "INSERT INTO " + table + " VALUES (?" + ", ?".repeat(14) + ")")) {
          for (int id = 0;
              id < (table.equals("big") ? BIG_ROWS : table.equals("mid") ? 700 : 12);
              id++) {
            data.bind(insert, id);
            insert.addBatch();
          }
          insert.executeBatch();
        }
        statement.execute(
            "DELETE FROM " + table + " WHERE MOD(id, 11) = 3 OR id BETWEEN 2000 AND 2300");
      }
    }
  }

  private void bind(PreparedStatement insert, int id) throws SQLException {
    boolean rare = id / 500 % 9 == 8 && random.nextInt(20) == 0;
    Object[] values = {
      random.nextInt(800),
      random.nextInt(40) - 5,
      rare
          ? any(List.of(Long.MIN_VALUE, Long.MIN_VALUE + 9, Long.MAX_VALUE))
          : random.nextLong() >> (8 + random.nextInt(56)),
      BigDecimal.valueOf(random.nextInt(4_000) * 25L - 9_000, 2),
      BigDecimal.valueOf(random.nextInt(60) * 50_000L, 5)
          .add(rare ? new BigDecimal("1e22") : BigDecimal.ZERO),
      rare ? random.nextGaussian() : (random.nextInt(90_000) - 9_000) / (id < 3_000 ? 100.0 : 1e4),
      random.nextInt(999) / 8f,
      any(WORDS) + (random.nextBoolean() ? "" : any(WORDS) + random.nextInt(30)),
      any(rare ? WIDE_WORDS : WORDS),
      any(WORDS.subList(0, 11)),
      any(rare ? WIDE_WORDS : WORDS),
      rare ? LocalDate.of(9000, 1, 1) : LocalDate.ofEpochDay(random.nextInt(900) - 99),
      LocalDate.of(rare ? 2900 : 1970, 1, 1).atStartOfDay().plusHours(6L * random.nextInt(999)),
      random.nextBoolean()
    };
    insert.setInt(1, id);
    for (int i = 0; i < values.length; i++) {
      insert.setObject(i + 2, random.nextInt(12) == 0 ? null : values[i]);
    }
  }

  private <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  /**
   * One of some forms, the wild ones only if they are allowed, with each {@code $kind} filled in.
   */
  private String form(int depth, String tame, String wildOnes) {
    String chosen =
        any(
            Splitter.on(';')
                .trimResults()
                .omitEmptyStrings()
                .splitToList(wild ? tame + ";" + wildOnes : tame));
    return Pattern.compile("[$]([a-z]+)|@")
        .matcher(chosen)
        .replaceAll(
            hole ->
                Matcher.quoteReplacement(
                    hole.group(1) == null ? any(tables) + "." : part(hole.group(1), depth - 1)));
  }

  private String part(String kind, int depth) {
    boolean leaf = depth <= 0 || random.nextInt(3) == 0;
    return switch (kind) {
      case "int" ->
          leaf
              ? form(depth, "@n; @n; @k; @id; $digit", "@b; 2147483000")
              : form(
                  depth,
                  """
          ($int + $int); ($int - $int); (@n * $digit); -(@n); MOD($int, 7); COALESCE(@n, $int); LENGTH(@s); EXTRACT(MONTH FROM @x);
          CASE WHEN $test THEN $int ELSE @k END; CASE @n WHEN 1 THEN @k WHEN @k THEN $int END; CASE WHEN p.n <> 0 THEN $int / p.n END;
          (SELECT COUNT(*) FROM mid z WHERE z.k = @k); (SELECT z.n FROM mid z WHERE z.id = @k); (SELECT MAX(n) FROM few)""",
                  "($int * $int); ($int / $int); CAST($int AS SMALLINT); (SELECT z.n FROM mid z WHERE z.k = @k)");
      case "dec" ->
          leaf
              ? form(depth, "@d; @d; @w; (@d * 1.5)", "(@b * 1.0)")
              : form(
                  depth,
                  "($dec + $dec); ($dec * $dec); ($dec - $int); -(@d); (SELECT SUM(z.d) FROM mid z WHERE z.k = @k)",
                  "($dec / $int); CASE WHEN $test THEN $dec ELSE 0 END; COALESCE(@w, @d)");
      case "real" ->
          leaf
              ? form(depth, "@f; @f; @r", "")
              : form(
                  depth,
                  "(@f + @f); (@f * @n); (@r - @r); -(@f)",
                  "($real / @f); (@f * $dec); (@f + @b)");
      case "text" ->
          leaf
              ? form(depth, "@s; @s; @u", "@c; @i")
              : form(
                  depth,
                  "SUBSTRING(@s, 2, 9); (@s || @u); LOWER(@u); UPPER(@s); COALESCE(@u, 'none'); CASE WHEN $test THEN @s ELSE 'other' END",
                  "LEFT($text, $int); SUBSTRING($text, $int, $int); SUBSTRING($text, $int)");
      case "time" -> form(depth, "@x; @t; @x", "");
      case "word" -> "'" + any(random.nextInt(9) == 0 ? WIDE_WORDS : WORDS) + "'";
      case "pattern" ->
          form(
              depth,
              "'%abcd%'; 'a%'; '%1'; '_b%d%_'; '%a%b%'; '%\\%\\_%'; '%\u00e9%'; '%\u0436%'; '%'; '%x _'; 'a%a'; '%_b_%'",
              "'ab'; ''; @u");
      case "digit" -> "" + random.nextInt(10);
      case "op" -> any(List.of("=", "<>", "<", "<=", ">", ">=", "IS DISTINCT FROM"));
      case "test" ->
          leaf
              ? form(
                  depth,
                  """
          $int $op $int; $dec $op $dec; $dec $op $int; $real $op $real; @f $op 3.25; $text $op $text; $text $op $word; @i $op $word; @c $op @c;
          $time $op $time; @x > DATE '1970-09-01'; $text LIKE $pattern; $text NOT ILIKE $pattern; @i LIKE $pattern; @o; $value IS NULL;
          $int BETWEEN $digit AND $int; $int IN (1, 2, @n); $int NOT IN (1, 2, 3, 5, 8, 13, 21, 34, 55); $dec IN (0, 0.5, 1, 1.50, 2, 3, 4, 5, 6.25, NULL);
          $text IN ($word, $word, $word, $word, $word, $word, $word, $word, $word)""",
                  "@c $op $word; @b $op $int")
              : form(
                  depth,
                  """
          ($test AND $test); ($test OR $test); NOT ($test); ($test AND $test AND $test);
          EXISTS (SELECT 1 FROM mid z WHERE z.k = @k AND z.n > @n); NOT EXISTS (SELECT 1 FROM few z WHERE z.n < @n);
          $int IN (SELECT k FROM mid WHERE n > 9); @s NOT IN (SELECT s FROM few); @d IN (SELECT w FROM mid)""",
                  "(@n, @u) NOT IN (SELECT n, u FROM few); EXISTS (SELECT 1 FROM mid z WHERE z.u = @u AND z.id > @k); @n > ALL (SELECT n FROM few WHERE n < 9)");
      case "value" -> form(depth + 1, "$int; $dec; $real; $text; $time; @b; @o", "($test)");
      case "key" ->
          form(
              depth,
              "@n; @k; @o; @u; @s; @x; @t; @d; @w; @f; @b",
              "@c; @i; COALESCE(@w, @d); CASE WHEN @o THEN @d ELSE @n END");
      case "total" ->
          form(
              depth + 1,
              """
          COUNT(*); COUNT($value); SUM($int); SUM($dec); SUM(@b); SUM(@f); AVG(@d); AVG(@n); MIN($value); MAX($value); COUNT(DISTINCT $key);
          SUM(DISTINCT @d); SUM($dec) FILTER (WHERE $test); BOOL_AND(@o)""",
              "SUM($real); AVG($real); SUM(@r * @r * @r); VAR_POP(@f); ANY_VALUE($value); MAX($key); LENGTH(LISTAGG(@u, @c)); MEDIAN(@n); ARRAY_AGG(@n ORDER BY @s)[1]");
      case "way" -> any(List.of("", "DESC", "NULLS LAST", "DESC NULLS FIRST"));
      default -> throw new IllegalArgumentException(kind);
    };
  }

  String query() {
    String from =
        form(
            0,
            """
        big p; big p; big p; (SELECT * FROM big WHERE k < 600) p; big p JOIN mid q ON q.id = p.k; mid p JOIN big q ON q.k = p.id;
        mid p LEFT JOIN big q ON q.k = p.k AND q.n > 25; big p LEFT JOIN mid q ON q.id = p.k AND q.o; big p JOIN mid q ON q.d = p.d AND q.o = p.o;
        mid p JOIN few q ON q.n < p.n; big p LEFT JOIN few q ON q.u = p.u; big p JOIN few q ON q.w = p.n;
        (SELECT * FROM mid UNION ALL SELECT * FROM big WHERE o) p; few p JOIN big q ON q.n = p.n JOIN mid y ON y.id = q.k""",
            "mid p FULL JOIN mid q ON q.x = p.x; few p JOIN big q ON q.i = p.i; few p JOIN big q ON q.c = p.c; few p RIGHT JOIN big q ON q.s = p.s");
    tables = from.contains(" q ") ? List.of("p", "q") : List.of("p");
    String source =
        " FROM "
            + from
            + form(3, "WHERE $test; WHERE $test; WHERE 1 = 1; WHERE p.k > 99 AND $test", "")
                .replaceFirst("^", " ")
            + " ";
    String key = part("key", 1);
    String other = part("key", 1);
    return form(
            3,
            """
        SELECT $total, $total #; SELECT KEY, $total, $total # GROUP BY KEY; SELECT KEY, OTHER, $total # GROUP BY KEY, OTHER HAVING COUNT(*) > 1;
        SELECT DISTINCT KEY, OTHER #; SELECT p.id, $value, $value #; SELECT KEY, OTHER # ORDER BY 1 $way, 2 $way;
        SELECT KEY, OTHER, p.id # ORDER BY 1 $way, 2 $way, 3 LIMIT 1$digit OFFSET $digit;
        SELECT KEY, COUNT(*) # GROUP BY KEY ORDER BY 2 DESC, 1 LIMIT 20;
        SELECT p.id, RANK() OVER (PARTITION BY KEY ORDER BY OTHER $way) # ORDER BY 1, 2""",
            """
        SELECT p.id, $value # LIMIT $digit$digit$digit; SELECT p.id, KEY, $value # ORDER BY 2 $way LIMIT 1$digit; SELECT p.id, $value # ORDER BY 2 $way;
        SELECT KEY # EXCEPT SELECT KEY FROM few p, few q; SELECT p.id, p.s, OTHER, $total # GROUP BY p.id;
        SELECT p.id, ROW_NUMBER() OVER (PARTITION BY KEY ORDER BY $value $way), SUM(@d) OVER (ORDER BY OTHER), LAG(@s) OVER (PARTITION BY OTHER) #""")
        .replace("KEY", key)
        .replace("OTHER", other)
        .replace("#", source);
  }
}
