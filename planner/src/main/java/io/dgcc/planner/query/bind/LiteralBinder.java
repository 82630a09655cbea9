package io.dgcc.planner.query.bind;

import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.parser.ast.TextLiteral;
import io.dgcc.planner.query.algebra.Term;
import io.dgcc.planner.query.algebra.Terms;
import io.dgcc.planner.text.SqlText;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.schema.Semantics;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Literals;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.type.SqlTypeName;

/** Gives literals their values and types. */
final class LiteralBinder {

  private LiteralBinder() {}

  static Term bind(SqlLiteral literal, Terms terms, Semantics semantics) {
    if (!(literal instanceof TextLiteral written)) {
      DataType type = literal.getTypeName() == SqlTypeName.NULL ? DataType.NULL : DataType.BOOLEAN;
      Object value = literal.getValue();
      return terms.known(Arrays.asList(type, value), new Constant(type, value));
    }
    try {
      Expr value = value(written, semantics);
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
      case BINARY -> constant(HexFormat.of().parseHex(text));
      case TYPED -> Casts.cast(constant(text), SqlText.literalType(literal.type(), semantics));
    };
  }

  static Expr constant(Object value) {
    return new Constant(DataType.ofValue(value), value);
  }
}
