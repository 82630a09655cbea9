package io.dgcc.engine.function;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.base.Ascii;
import com.google.common.base.Splitter;
import com.google.common.io.Resources;
import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.Variable;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.schema.Dialect;
import io.dgcc.storage.schema.Semantics;
import io.dgcc.storage.type.Conversions;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.IntervalFields;
import io.dgcc.storage.type.Json;
import io.dgcc.storage.type.Literals;
import io.dgcc.storage.type.Ordering;
import io.dgcc.storage.type.TypeKind;
import io.dgcc.storage.type.TypeNames;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * H2 beside dgcc's expressions. Each sample of {@code samples.txt} is a column of H2's one-row
 * table and a variable of a frame, so that neither side folds it as a constant.
 */
public final class Oracle implements AutoCloseable {
  /** One expression, as H2 reads it and as dgcc builds it. */
  public record Term(String sql, String shown, Supplier<Expr> builder) {
    public DataType type() {
      return builder.get().type();
    }

    /** The operator of this name applied to terms; the template has {@code $1}, {@code $2}, .... */
    public static Term of(String name, String template, List<Term> operands) {
      return of(name, template, operands, Dialect.Mode.REGULAR);
    }

    public static Term of(String name, String template, List<Term> operands, Dialect.Mode mode) {
      String sql =
          PLACE
              .matcher(template)
              .replaceAll(
                  at ->
                      Matcher.quoteReplacement(
                          operands.get(Integer.parseInt(at.group(1)) - 1).sql()));
      String shown =
          PLACE
              .matcher(template)
              .replaceAll(
                  at ->
                      Matcher.quoteReplacement(
                          operands.get(Integer.parseInt(at.group(1)) - 1).shown()));
      return new Term(
          sql,
          shown,
          () ->
              Functions.call(
                  name,
                  operands.stream().map(term -> term.builder().get()).toList(),
                  Semantics.CURRENT,
                  mode));
    }

    /** A quoted string or a number. */
    public static Term literal(String sql) {
      Literals.Typed typed =
          sql.startsWith("'")
              ? new Literals.Typed(
                  sql.substring(1, sql.length() - 1), DataType.varchar(sql.length() - 2))
              : Literals.number(sql);
      return new Term(sql, sql, () -> new Constant(typed.type(), typed.value()));
    }
  }

  /** A type and a value as text, or an SQLSTATE. */
  public record Outcome(String type, String value, String state) {
    static Outcome failed(String state) {
      return new Outcome("", "", state);
    }

    @Override
    public String toString() {
      return state.isEmpty() ? type + " <" + Ascii.truncate(value, 70, "...") + ">" : state;
    }
  }

  private static final ZoneId ZONE = ZoneId.of("Europe/Berlin");
  private static final Pattern PLACE = Pattern.compile("\\$(\\d+)");
  private static final Pattern DECLARATION =
      Pattern.compile("([A-Z0-9_ ]+?)(?:\\((\\d+)(?:,(\\d+))?\\))?");

  final Dialect.Mode mode;
  private final Connection h2;
  private final Statement statement;
  private final Frame frame = Frame.detached(System.currentTimeMillis() * 1_000, ZONE, 0);
  private final List<Term> samples = new ArrayList<>();
  private final List<String> differences = new ArrayList<>();
  private final List<Pattern> known =
      lines("differences.txt").stream().map(Pattern::compile).toList();
  private int agreedValues;

  public Oracle() throws SQLException, IOException {
    this(Dialect.Mode.REGULAR);
  }

  public Oracle(Dialect.Mode mode) throws SQLException, IOException {
    this.mode = mode;
    h2 = DriverManager.getConnection("jdbc:h2:mem:;TIME ZONE=" + ZONE + ";QUERY_CACHE_SIZE=0");
    statement = h2.createStatement();
    List<Object> values = new ArrayList<>(Arrays.asList(frame.values));
    StringJoiner columns = new StringJoiner(", ");
    for (String line : lines("samples.txt")) {
      DataType type =
          type(line.substring(0, line.indexOf(':')).replaceFirst("^CHAR", "CHAR_" + mode));
      for (String literal : Splitter.on(" | ").split(line.substring(line.indexOf(':') + 2))) {
        String cast = "CAST(" + literal + " AS " + sql(type) + ")";
        boolean stored = type.kind() != TypeKind.NULL;
        String name = "c" + values.size();
        Expr expr = stored ? new Variable(type, values.size(), name) : new Constant(type, null);
        samples.add(
            new Term(stored ? name : "NULL", stored ? literal + "::" + type : "NULL", () -> expr));
        columns.add((stored ? cast : "0") + " " + name);
        values.add(stored ? Conversions.cast(fetch(cast), type, type, ZONE) : null);
      }
    }
    // PostgreSQL's mode refuses some of the types' names, and a CHAR takes its padding from the
    // mode.
    statement.execute("CREATE TABLE stored AS SELECT " + columns);
    statement.execute("SET MODE " + mode.label());
    statement.execute("CREATE TABLE samples AS SELECT * FROM stored");
    frame.values = values.toArray();
  }

  /** The lines of a file beside this class, without blank ones and comments. */
  public static List<String> lines(String name) throws IOException {
    return Resources.readLines(Oracle.class.getResource(name), StandardCharsets.UTF_8).stream()
        .filter(line -> !line.isBlank() && !line.startsWith("#"))
        .toList();
  }

  public static DataType type(String declaration) {
    if (declaration.endsWith(" ARRAY")) {
      return DataType.arrayOf(type(declaration.substring(0, declaration.lastIndexOf(' '))));
    }
    if (declaration.startsWith("INTERVAL ")) {
      return DataType.interval(IntervalFields.named(declaration.substring("INTERVAL ".length())));
    }
    Matcher parts = DECLARATION.matcher(declaration);
    assertTrue(parts.matches(), declaration);
    return TypeNames.resolve(
        parts.group(1),
        parts.group(2) == null ? null : Long.valueOf(parts.group(2)),
        parts.group(3) == null ? null : Integer.valueOf(parts.group(3)),
        List.of("low", "ab", "high"));
  }

  /** The type as H2 must be told it, whose intervals are narrower by default. */
  public static String sql(DataType type) {
    return type.kind() == TypeKind.INTERVAL ? type.toSql() : type.toString();
  }

  private Object fetch(String sql) throws SQLException {
    try (ResultSet result = statement.executeQuery("SELECT " + sql)) {
      result.next();
      return value(result, 1);
    }
  }

  private static Object value(ResultSet result, int column) throws SQLException {
    String type = result.getMetaData().getColumnTypeName(column);
    if (result.getObject(column) == null) {
      return null;
    } else if (type.endsWith("ARRAY")) {
      List<Object> elements = new ArrayList<>();
      try (ResultSet rows = result.getArray(column).getResultSet()) {
        while (rows.next()) {
          elements.add(value(rows, 2));
        }
      }
      return elements.toArray();
    } else if (type.startsWith("INTERVAL")) {
      return Conversions.cast(result.getString(column), DataType.VARCHAR, type(type), ZONE);
    }
    return switch (type) {
      case "TINYINT", "SMALLINT", "INTEGER" -> result.getLong(column);
      case "CHARACTER LARGE OBJECT" -> result.getString(column);
      case "BINARY LARGE OBJECT" -> result.getBytes(column);
      case "JSON" -> Json.parse(result.getString(column));
      case "DATE" -> result.getObject(column, LocalDate.class);
      case "TIME" -> result.getObject(column, LocalTime.class);
      case "TIMESTAMP" -> result.getObject(column, LocalDateTime.class);
      default -> result.getObject(column);
    };
  }

  public List<Term> samples() {
    return samples;
  }

  public Frame frame() {
    return frame;
  }

  public void execute(String sql) throws SQLException {
    statement.execute(sql);
  }

  /** H2's outcome of some statements, the last of which is a query for one value. */
  public Outcome h2(String... sql) {
    try {
      for (String text : sql) {
        statement.execute(text);
      }
      try (ResultSet result = statement.getResultSet()) {
        result.next();
        ResultSetMetaData column = result.getMetaData();
        String type = column.getColumnTypeName(1);
        String value =
            type.startsWith("BINARY") && result.getBytes(1) != null
                ? Arrays.toString(result.getBytes(1))
                : result.getString(1);
        return outcome(type, column.getPrecision(1), column.getScale(1), value);
      }
    } catch (SQLException e) {
      return Outcome.failed(e.getSQLState());
    }
  }

  /** dgcc's outcome, which also checks that {@code test} agrees with {@code eval}. */
  public Outcome dgcc(Supplier<Expr> builder) {
    try {
      Expr expr = builder.get();
      DataType type = expr.type();
      Object value = expr.eval(frame);
      if (type.kind() == TypeKind.BOOLEAN) {
        assertEquals(Boolean.TRUE.equals(value), expr.test(frame));
      }
      String text =
          value == null
              ? null
              : value instanceof byte[] bytes
                  ? Arrays.toString(bytes)
                  : Conversions.toText(value, type);
      if (value != null) {
        assertEquals(
            0, Ordering.of(type).compare(value, value), "a value has the class of its type");
      }
      return outcome(type.typeName(), type.precision(), type.scale(), text);
    } catch (DbException e) {
      return Outcome.failed(e.sqlState());
    }
  }

  private static Outcome outcome(String type, int precision, int scale, String value) {
    boolean sized = type.equals("NUMERIC") && precision < Limits.DECIMAL_DIGITS;
    String name =
        type.endsWith("ARRAY")
            ? type.replaceAll("\\(.*\\)", "")
            : sized ? type + "(" + precision + "," + scale + ")" : type;
    if (value != null && (type.equals("REAL") || type.equals("DOUBLE PRECISION"))) {
      // Java 17 gives H2 a needless last digit in some large numbers.
      return new Outcome(
          name,
          "'" + (type.equals("REAL") ? Float.parseFloat(value) : Double.parseDouble(value)) + "'",
          "");
    }
    return new Outcome(name, value == null ? "NULL" : "'" + value + "'", "");
  }

  public void compare(Term term) {
    compare(term.shown(), h2("SELECT " + term.sql() + " FROM samples"), dgcc(term.builder()));
  }

  public void compare(String shown, Outcome expected, Outcome actual) {
    if (expected.equals(actual)) {
      agreedValues += expected.state().isEmpty() ? 1 : 0;
    } else if (!isRoundedAlike(shown, expected, actual)) {
      String difference = shown + "  H2: " + expected + "  dgcc: " + actual;
      if (known.stream().noneMatch(pattern -> pattern.matcher(difference).find())) {
        differences.add(difference);
      }
    }
  }

  /** H2's transcendental functions are the JVM's, whose last bit depends on the processor. */
  private static boolean isRoundedAlike(String shown, Outcome expected, Outcome actual) {
    if (!shown.matches("(SIN|COS|TAN|COT|TANH|SINH|POWER|EXP|LN|LOG|LOG10)\\(.*")
        || !expected.value().startsWith("'")
        || !actual.value().startsWith("'")) {
      return false;
    }
    double value = Double.parseDouble(expected.value().replace("'", ""));
    return expected.type().equals(actual.type())
        && Math.abs(value - Double.parseDouble(actual.value().replace("'", "")))
            <= 2 * Math.ulp(value);
  }

  /** Fails if an outcome has differed since the last check, or if no value was compared. */
  public void check() {
    List<String> found = List.copyOf(differences);
    int agreed = agreedValues;
    differences.clear();
    agreedValues = 0;

    assertTrue(found.isEmpty(), () -> found.size() + " differences:\n" + String.join("\n", found));
    assertTrue(agreed > 0, "no value was compared");
  }

  @Override
  public void close() throws SQLException {
    h2.close();
  }
}
