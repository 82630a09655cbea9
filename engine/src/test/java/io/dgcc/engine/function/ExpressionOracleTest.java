package io.dgcc.engine.function;

import com.google.common.base.Splitter;
import com.google.common.collect.Lists;
import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.function.Oracle.Term;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.storage.schema.Dialect;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.TypeKind;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Operators, functions and conversions against H2: value, type and SQLSTATE. Where the operands
 * have more combinations than {@code -Dcases}, that many are drawn with {@code -Dseed}.
 */
class ExpressionOracleTest {
  private static final int CASES = Integer.getInteger("cases", 250);
  private static final long SEED = Long.getLong("seed", 1);
  private static final Pattern OPERAND = Pattern.compile("\\{([^}]*)}");
  private static final List<String> NESTED =
      List.of(
          "+",
          "-",
          "*",
          "/",
          "/",
          "%",
          "ABS",
          "ROUND",
          "FLOOR",
          "COALESCE",
          "NULLIF",
          "LEAST",
          "CASE");
  private static Oracle oracle;
  private static List<Oracle> inModes;

  @BeforeAll
  static void open() throws Exception {
    oracle = new Oracle();
    inModes = List.of(new Oracle(Dialect.Mode.POSTGRESQL), new Oracle(Dialect.Mode.MYSQL));
  }

  @AfterAll
  static void close() throws SQLException {
    oracle.close();
    for (Oracle other : inModes) {
      other.close();
    }
  }

  static List<String> forms() throws IOException {
    return Oracle.lines("forms.txt");
  }

  @ParameterizedTest
  @MethodSource("forms")
  void formAgrees(String form) {
    for (Oracle other : inModes) {
      if (form.startsWith(other.mode + " ")) {
        compare(form.substring(form.indexOf(' ') + 1), other, CASES);
        other.check();
        return;
      }
    }
    compare(form, oracle, CASES);
    oracle.check();
  }

  static List<Dialect.Mode> modes() {
    return List.of(Dialect.Mode.POSTGRESQL, Dialect.Mode.MYSQL);
  }

  @ParameterizedTest
  @MethodSource("modes")
  void everyFormAgreesInAMode(Dialect.Mode mode) throws IOException {
    Oracle other = inModes.get(modes().indexOf(mode));
    for (String form : forms()) {
      if (modes().stream().noneMatch(only -> form.startsWith(only + " "))) {
        compare(form, other, CASES / 10);
      }
    }
    other.check();
  }

  private static void compare(String form, Oracle oracle, int cases) {
    int split = form.indexOf(" :: ");
    String name = split < 0 ? form.substring(0, form.indexOf('(')) : form.substring(0, split);
    List<List<Term>> choices = new ArrayList<>();
    String template =
        OPERAND
            .matcher(split < 0 ? form : form.substring(split + 4))
            .replaceAll(
                operand -> {
                  choices.add(choices(operand.group(1), oracle));
                  return "\\$" + choices.size();
                });
    List<List<Term>> all = Lists.cartesianProduct(choices);
    Random random = new Random(SEED + form.hashCode());
    for (int i = 0; i < Math.min(all.size(), cases); i++) {
      oracle.compare(
          Term.of(
              name,
              template,
              all.get(all.size() <= cases ? i : random.nextInt(all.size())),
              oracle.mode));
    }
  }

  private static List<Term> choices(String spec) {
    return choices(spec, oracle);
  }

  private static List<Term> choices(String spec, Oracle oracle) {
    List<Term> terms = new ArrayList<>();
    for (String choice : Splitter.on('~').split(spec)) {
      if (choice.matches("[a-z]+")) {
        oracle.samples().stream().filter(sample -> isOf(choice, sample)).forEach(terms::add);
      } else if (choice.matches("[A-Z_]+")) {
        terms.add(new Term(choice, choice, Term.literal("'" + choice + "'").builder()));
      } else {
        terms.add(Term.literal(choice));
      }
    }
    return terms;
  }

  private static boolean isOf(String family, Term sample) {
    TypeKind kind = sample.type().kind();
    return switch (family) {
      case "any" -> true;
      case "number" -> kind.isNumeric();
      case "integer" -> kind.isInteger();
      case "small" -> sample.shown().matches("(-?\\d{1,2}|NULL)::INTEGER");
      case "text" -> kind.isText();
      case "binary" -> kind.isBinary();
      case "zoned" -> kind == TypeKind.TIME_TZ || kind == TypeKind.TIMESTAMP_TZ;
      case "moment" -> kind.isDateTime();
      default -> kind == TypeKind.valueOf(family.toUpperCase(Locale.ROOT));
    };
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "DATE",
        "TIME(9)",
        "TIME WITH TIME ZONE",
        "TIMESTAMP(9)",
        "TIMESTAMP WITH TIME ZONE",
        "BOOLEAN",
        "INTEGER",
        "NUMERIC(9,2)",
        "DOUBLE",
        "UUID"
      })
  void spellingAgrees(String target) throws IOException {
    DataType type = Oracle.type(target);
    for (String text : Oracle.lines("spellings.txt")) {
      String sql = "CAST('" + text + "' AS " + type + ")";
      oracle.compare(
          new Term(sql, sql, () -> Casts.cast(new Constant(DataType.VARCHAR, text), type)));
    }
    oracle.check();
  }

  @Test
  void nestedArithmeticAgrees() {
    List<Term> leaves = choices("small~0~1~-7~12~0.5~2.50~100.0~3e0~4000000000~null");
    oracle.samples().stream()
        .filter(sample -> sample.shown().matches("-?[0-9.]{1,4}::(NUMERIC|DOUBLE).*"))
        .forEach(leaves::add);
    Random random = new Random(SEED);
    for (int i = 0; i < 2 * CASES; i++) {
      oracle.compare(tree(random, leaves, 3));
    }
    oracle.check();
  }

  private static Term tree(Random random, List<Term> leaves, int depth) {
    if (random.nextInt(depth * 3 + 1) == 0) {
      return leaves.get(random.nextInt(leaves.size()));
    }
    List<Term> two = List.of(tree(random, leaves, depth - 1), tree(random, leaves, depth - 1));
    String name = NESTED.get(random.nextInt(NESTED.size()));
    return switch (name) {
      case "ABS", "ROUND", "FLOOR" -> Term.of(name, name + "($1)", two.subList(0, 1));
      case "COALESCE", "NULLIF", "LEAST" -> Term.of(name, name + "($1, $2)", two);
      case "CASE" ->
          Term.of(
              name,
              "CASE WHEN $1 THEN $2 ELSE $3 END",
              List.of(
                  random.nextBoolean()
                      ? choices("boolean").get(random.nextInt(3))
                      : Term.of(
                          "<",
                          "$1 < 2",
                          List.of(
                              choices("1~2.5~small").get(random.nextInt(4)), Term.literal("2"))),
                  two.get(0),
                  two.get(1)));
      default -> Term.of(name, "($1 " + name + " $2)", two);
    };
  }

  @Test
  void numericLiteralsAgree() {
    for (String text :
        Splitter.on(' ')
            .split(
                "0 -2147483648 2147483648 -9223372036854775808 9223372036854775808 1. .5 0.00 0.001 100.10 1e3 1.50E-2 0e0 0xFF 0b101 0o17 1_000 7L")) {
      oracle.compare(Term.literal(text));
    }
    oracle.check();
  }

  @Test
  void typeNamesAgree() {
    for (String name :
        Splitter.on(',')
            .split(
                "BIT,BOOL,INT2,INT4,INT8,MEDIUMINT,SIGNED,LONG,DEC,DECIMAL(5),NUMBER,NUMBER(5),FLOAT,FLOAT(24),FLOAT(25),FLOAT4,FLOAT8,"
                    + "NCHAR,NVARCHAR(3),VARCHAR2(3),TEXT,LONGTEXT,LONGVARCHAR,NCLOB,RAW,BYTEA,LONGVARBINARY,IMAGE,DATETIME,DATETIME2(3),SMALLDATETIME,"
                    + "VARCHAR(0),NUMERIC(100001),TIMESTAMP(10),FLOAT(54),WIDGET")) {
      oracle.compare(
          new Term(
              "CAST(NULL AS " + name + ")", name, () -> new Constant(Oracle.type(name), null)));
    }
    oracle.check();
  }

  static List<String> targets() {
    return List.of(
        "BOOLEAN",
        "TINYINT",
        "SMALLINT",
        "INTEGER",
        "BIGINT",
        "NUMERIC(4,1)",
        "NUMERIC(10,2)",
        "NUMERIC",
        "DECFLOAT",
        "DECFLOAT(2)",
        "REAL",
        "DOUBLE",
        "CHAR(3)",
        "VARCHAR(2)",
        "VARCHAR",
        "VARCHAR_IGNORECASE",
        "CLOB",
        "BINARY(2)",
        "VARBINARY(4)",
        "BLOB",
        "DATE",
        "TIME",
        "TIME(9)",
        "TIME WITH TIME ZONE",
        "JSON",
        "JSON(3)",
        "TIMESTAMP(0)",
        "TIMESTAMP",
        "TIMESTAMP WITH TIME ZONE",
        "UUID",
        "ENUM",
        "INTERVAL DAY",
        "INTERVAL HOUR TO SECOND",
        "INTERVAL YEAR",
        "INTEGER ARRAY",
        "VARCHAR(1) ARRAY");
  }

  @ParameterizedTest
  @MethodSource("targets")
  void castAgrees(String target) {
    DataType type = Oracle.type(target);
    for (Term sample : oracle.samples()) {
      String as = " AS " + Oracle.sql(type) + ")";
      oracle.compare(
          new Term(
              "CAST(" + sample.sql() + as,
              "CAST(" + sample.shown() + as,
              () -> Casts.cast(sample.builder().get(), type)));
    }
    oracle.check();
  }

  @ParameterizedTest
  @MethodSource("targets")
  void assignmentAgrees(String target) throws SQLException {
    DataType type = Oracle.type(target);
    oracle.execute(
        "DROP TABLE IF EXISTS target; CREATE TABLE target(c "
            + Oracle.sql(type)
            + ") AS SELECT NULL");
    for (Term sample : oracle.samples()) {
      oracle.compare(
          "SET " + type + " = " + sample.shown(),
          oracle.h2(
              "UPDATE target SET c = (SELECT " + sample.sql() + " FROM samples)",
              "SELECT c FROM target"),
          oracle.dgcc(() -> Casts.coerce(Casts.assign(sample.builder().get(), type, "C"), type)));
    }
    oracle.check();
  }
}
