package io.dgcc.planner.query.bind;

import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.parser.ast.TextLiteral;
import io.dgcc.planner.query.algebra.Term;
import io.dgcc.planner.query.algebra.Terms;
import io.dgcc.planner.text.SqlText;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Dialect;
import io.dgcc.storage.schema.Semantics;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Json;
import io.dgcc.storage.type.Literals;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.type.SqlTypeName;

/** Gives literals their values and types. */
final class LiteralBinder {

  private static final Pattern UNSIGNED_OFFSET =
      Pattern.compile("(:\\d\\d(?:\\.\\d++)?) (\\d[\\d:]*+)$");

  private LiteralBinder() {}

  static Term bind(SqlLiteral literal, Terms terms, Catalog catalog) {
    if (!(literal instanceof TextLiteral written)) {
      DataType type = literal.getTypeName() == SqlTypeName.NULL ? DataType.NULL : DataType.BOOLEAN;
      Object value = literal.getValue();
      return terms.known(Arrays.asList(type, value), new Constant(type, value));
    }
    try {
      String hex = catalog.dialect().mode() == Dialect.Mode.MYSQL ? written.hexDigits() : null;
      if (hex == null && "".equals(written.hexDigits())) {
        throw SqlState.SYNTAX_ERROR.error("Syntax error: bad number \"0x\"");
      }
      Expr value = hex != null ? bytes(hex) : value(written, catalog.semantics());
      return terms.known(List.of(written.form(), written.text(), value.type()), value);
    } catch (DbException failure) {
      throw Syntax.at(literal, failure);
    }
  }

  private static Expr value(TextLiteral literal, Semantics semantics) {
    String text = literal.text();
    return switch (literal.form()) {
      case NUMBER -> {
        Literals.Typed number = Literals.number(text);
        yield new Constant(number.type(), number.value());
      }
      case STRING -> constant(text);
      case BINARY -> bytes(text);
      case TYPED ->
          literal.type().name().equals("JSON")
              ? constant(Json.parse(text))
              : Casts.cast(
                  constant(semantics == Semantics.V1 ? text : withSignedOffset(literal)),
                  SqlText.literalType(literal.type(), semantics));
    };
  }

  private static String withSignedOffset(TextLiteral literal) {
    return literal.type().name().startsWith("TIME")
        ? UNSIGNED_OFFSET.matcher(literal.text()).replaceFirst("$1+$2")
        : literal.text();
  }

  private static Expr bytes(String digits) {
    if (!digits.chars().allMatch(HexFormat::isHexDigit)) {
      throw SqlState.NOT_HEX_DIGITS.error(
          "A binary string needs hexadecimal digits, not " + Literals.excerpt(digits));
    } else if (digits.length() % 2 != 0) {
      throw SqlState.ODD_HEX_DIGITS.error(
          "A binary string needs pairs of hexadecimal digits, not " + Literals.excerpt(digits));
    }
    return constant(HexFormat.of().parseHex(digits));
  }

  static Expr constant(Object value) {
    return new Constant(DataType.ofValue(value), value);
  }
}
