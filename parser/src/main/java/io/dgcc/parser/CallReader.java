package io.dgcc.parser;

import io.dgcc.parser.ast.TextLiteral;
import io.dgcc.parser.ast.TypeLiteral;
import io.dgcc.parser.ast.TypeName;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlSelectKeyword;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** Reads function calls, and the special syntax that stands for them. */
final class CallReader {
  private static final Set<String> WITHOUT_PARENTHESES =
      Set.of(
          "CURRENT_DATE",
          "CURRENT_TIME",
          "CURRENT_TIMESTAMP",
          "LOCALTIME",
          "LOCALTIMESTAMP",
          "CURRENT_USER",
          "SESSION_USER",
          "SYSTEM_USER",
          "CURRENT_SCHEMA",
          "CURRENT_CATALOG");

  private final Grammar in;
  private final List<SqlNode> operands = new ArrayList<>();

  CallReader(Grammar in) {
    this.in = in;
  }

  /** The expression that starts with the name just read. */
  SqlNode afterName(SqlIdentifier name) {
    String word = name.isSimple() ? in.getToken(0).word : "";
    SqlParserPos pos = name.getParserPosition();
    SqlNode literal = new LiteralReader(in).afterWord(word, pos);
    if (literal != null) {
      return literal;
    } else if (in.at("(") && !name.isStar()) {
      return call(name);
    } else if (WITHOUT_PARENTHESES.contains(word)) {
      return Nodes.function(word, pos, operands);
    } else if ((word.equals("NEXT") || word.equals("CURRENT")) && in.accept("VALUE", "FOR")) {
      SqlIdentifier sequence = new Clauses(in).qualifiedName();
      for (String part : sequence.names) {
        operands.add(TextLiteral.string(part, sequence.getParserPosition()));
      }
      return Nodes.function(word + "_VALUE_FOR", pos, operands);
    }
    return name;
  }

  /** A field of a value, from after the dot. */
  SqlNode field(SqlNode value) {
    in.refuse("The star after a row value", "*");
    SqlIdentifier name = in.SimpleIdentifier();
    return Nodes.function(
        "FIELD OF", in.getPos(), List.of(value, TextLiteral.string(name.getSimple(), in.getPos())));
  }

  /** {@code IS OF(value, type, ...)}, from its parenthesis. */
  SqlNode typeTest(SqlNode value) {
    operands.add(value);
    in.expect("(");
    do {
      TypeName type = new TypeReader(in).type();
      operands.add(new TypeLiteral(type, type.pos()));
    } while (in.accept(","));
    in.expect(")");
    return Nodes.function("IS OF", in.getPos(), operands);
  }

  /**
   * What follows a value and the word just read: a time zone, FORMAT JSON, or an interval's fields.
   */
  SqlNode suffix(SqlNode value) {
    String word = in.getToken(0).word;
    if (word.equals("FORMAT")) {
      in.expect("JSON");
      return Nodes.function("FORMAT JSON", in.getPos(), List.of(value));
    } else if (!word.equals("AT")) {
      return Nodes.cast(value, new TypeReader(in).intervalFrom(word).widest());
    }
    operands.add(value);
    if (!in.accept("LOCAL")) {
      in.expect("TIME", "ZONE");
      in.enter();
      operands.add(in.Primary());
      in.leave();
    }
    return Nodes.function("AT_TIME_ZONE", in.getPos(), operands);
  }

  /** The pattern after the operator just read: LIKE, ILIKE, REGEXP or one with a tilde. */
  SqlNode match(SqlNode text, boolean not) {
    String operator = in.getToken(0).word;
    SqlParserPos pos = in.getPos();
    operands.add(text);
    operands.add(in.Concatenation());
    if (operator.endsWith("*")) {
      operands.add(TextLiteral.string("i", pos));
    } else if (operator.endsWith("LIKE") && in.accept("ESCAPE")) {
      operands.add(in.Concatenation());
    } else if (operator.endsWith("LIKE") && in.accept("{", "ESCAPE")) {
      operands.add(in.Concatenation());
      in.expect("}");
    }
    SqlNode match =
        operator.equals("LIKE")
            ? SqlStdOperatorTable.LIKE.createCall(pos, operands)
            : Nodes.function(operator.equals("ILIKE") ? operator : "~", pos, operands);
    return not || operator.startsWith("!") ? Nodes.call(SqlStdOperatorTable.NOT, match) : match;
  }

  /** A call, from the parenthesis after its name. */
  SqlNode call(SqlIdentifier name) {
    String word = name.isSimple() ? in.getToken(0).word : "";
    if (word.equals("JSON_OBJECT") || word.equals("JSON_ARRAY")) {
      JsonReader json = new JsonReader(in);
      return word.equals("JSON_OBJECT")
          ? json.object(name.getParserPosition())
          : json.array(name.getParserPosition());
    }
    in.expect("(");
    in.enter();
    String special = specialOperands(word);
    in.leave();
    if (special == null) {
      return word.equals("JSON_OBJECTAGG")
          ? new AggregateReader(in).jsonObject(name)
          : plainCall(name);
    }
    in.expect(")");
    return Nodes.function(special, name.getParserPosition().plus(in.getPos()), operands);
  }

  /** Reads the operands of a function that has syntax of its own, and gives the name to call. */
  private @Nullable String specialOperands(String word) {
    switch (word) {
      case "CAST", "CONVERT" -> {
        operand();
        in.expect(word.equals("CAST") ? "AS" : ",");
        TypeLiteral type = castType();
        operands.add(type);
        if (in.accept("FORMAT")) {
          operand();
        } else {
          in.noteCast(operands.get(0), type.type());
        }
        return "CAST";
      }
      case "EXTRACT" -> {
        unit();
        in.expect("FROM");
        operand();
      }
      case "DATEDIFF" -> dateDifference();
      case "DIAGNOSTICS" -> {
        if (!in.accept("ROW_COUNT")) {
          return null;
        }
      }
      case "DATEADD", "TIMESTAMPADD", "TIMESTAMPDIFF", "DATE_TRUNC" -> {
        unit();
        operandsAfter(",");
      }
      case "SUBSTRING" -> {
        operand();
        if (in.at("FOR")) {
          operands.add(TextLiteral.number("1", in.nextPos()));
        }
        operandsAfter("FROM", "FOR");
      }
      case "POSITION", "POSITION_ARRAY" -> {
        operands.add(in.Concatenation());
        operandsAfter("IN");
      }
      case "OVERLAY" -> {
        operand();
        operandsAfter("PLACING", "FROM", "FOR");
      }
      case "TRIM" -> {
        return trim();
      }

      default -> {
        return null;
      }
    }
    return word;
  }

  static boolean isAny(String function) {
    return function.equals("ANY") || function.equals("SOME");
  }

  @SuppressWarnings("NullAway") // The generated grammar takes null for no WITH.
  private SqlNode queryOrValue() {
    SqlNode first = in.atQuery() ? in.Query() : in.Expression();
    return first.isA(SqlKind.QUERY) && in.atAny("UNION", "INTERSECT", "EXCEPT", "MINUS")
        ? in.QueryAfter(null, first)
        : first;
  }

  private void operand() {
    operands.add(in.Expression());
  }

  /** Reads an operand after each of these words that is there, or else after commas. */
  private void operandsAfter(String... words) {
    for (String word : words) {
      if (in.accept(word)) {
        operand();
      }
    }
    while (in.accept(",")) {
      operand();
    }
  }

  private TypeLiteral castType() {
    Token first = in.getToken(1);
    if (first.word.startsWith("SQL_")) {
      first.word = first.word.substring("SQL_".length());
      first.image = first.word;
    }
    TypeName type = new TypeReader(in).type();

    return new TypeLiteral(type, type.pos());
  }

  private void unit() {
    if (!in.atName() && !in.atKind(GrammarConstants.STRING)) {
      throw in.unexpected("a unit of time");
    }
    operands.add(unit(in.getNextToken(), in.getPos()));
  }

  private static SqlNode unit(Token token, SqlParserPos pos) {
    String unit = token.image.toUpperCase(Locale.ROOT);
    return TextLiteral.string(
        unit.startsWith("SQL_TSI_") ? unit.substring("SQL_TSI_".length()) : unit, pos);
  }

  /** {@code (unit, from, to)} or {@code (to, from)}: only the count tells what the first one is. */
  private void dateDifference() {
    Token first = in.getToken(1);
    SqlParserPos pos = in.nextPos();
    boolean mayBeUnit =
        (in.atName() || in.atKind(GrammarConstants.STRING)) && in.getToken(2).word.equals(",");
    operand();
    operandsAfter();
    if (operands.size() > 2) {
      if (!mayBeUnit) {
        throw TokenCursor.invalid("DATEDIFF with three arguments starts with a unit of time", pos);
      }
      operands.set(0, unit(first, pos));
    }
  }

  private String trim() {
    String name = in.at("LEADING") ? "LTRIM" : in.at("TRAILING") ? "RTRIM" : "TRIM";
    boolean side = in.acceptAny("LEADING", "TRAILING", "BOTH");
    if (in.accept("FROM")) {
      operand();
      return name;
    }
    operand();
    if (side || in.at("FROM")) {
      in.expect("FROM");
      operands.add(0, in.Expression());
    } else {
      operandsAfter();
    }
    return name;
  }

  private SqlNode plainCall(SqlIdentifier name) {
    SqlLiteral quantifier =
        in.accept("DISTINCT") ? SqlSelectKeyword.DISTINCT.symbol(in.getPos()) : null;
    if (quantifier == null && in.accept("*")) {
      operands.add(SqlIdentifier.star(in.getPos()));
    } else if (quantifier != null || in.accept("ALL") || !in.at(")")) {
      operands.add(isAny(name.toString()) ? queryOrValue() : in.Expression());
      operandsAfter();
    }
    // The clauses of an aggregate take about twice the stack of an operand.
    in.enter();
    SqlNode call = new AggregateReader(in).finish(name, quantifier, operands);
    in.leave();
    return call;
  }
}
