package io.dgcc.parser.ast;

import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlWriter;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.util.Litmus;
import org.jspecify.annotations.Nullable;

/** The second operand of {@code CAST}. To Calcite it is a symbol. */
public final class TypeLiteral extends SqlLiteral {
  private final TypeName type;

  public TypeLiteral(TypeName type, SqlParserPos pos) {
    super(SqlKind.CAST, SqlTypeName.SYMBOL, pos);
    this.type = type;
  }

  public TypeName type() {
    return type;
  }

  @Override
  public TypeLiteral clone(SqlParserPos pos) {
    return new TypeLiteral(type, pos);
  }

  @Override
  public boolean equalsDeep(@Nullable SqlNode node, Litmus litmus) {
    return litmus.check(
        node instanceof TypeLiteral that && type.toString().equals(that.type.toString()),
        "{} != {}",
        this,
        node);
  }

  @Override
  public void unparse(SqlWriter writer, int leftPrec, int rightPrec) {
    writer.literal(type.toString());
  }
}
