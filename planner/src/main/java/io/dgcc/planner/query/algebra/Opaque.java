package io.dgcc.planner.query.algebra;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rel.type.RelDataTypeFieldImpl;
import org.apache.calcite.rel.type.RelRecordType;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.SqlFunctionCategory;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.apache.calcite.util.Optionality;
import org.jspecify.annotations.Nullable;

/** The operators and tables that stand for terms and sources while Calcite has a block. */
final class Opaque {
  private Opaque() {}

  /** A scalar or window term, as a function of the terms in it that Calcite must see. */
  static final class Function extends SqlFunction {
    final Term term;
    final List<Term> inputs;
    private final RelDataType type;

    Function(String name, Term term, List<Term> inputs, RelDataType type) {
      super(name, SqlKind.OTHER_FUNCTION, binding -> type, null, null, SqlFunctionCategory.SYSTEM);
      this.term = term;
      this.inputs = inputs;
      this.type = type;
    }

    @Override
    public RelDataType deriveType(SqlValidator validator, SqlValidatorScope scope, SqlCall call) {
      return typeOperands(validator, scope, call, type);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Function that && getName().equals(that.getName());
    }

    @Override
    public int hashCode() {
      return getName().hashCode();
    }
  }

  /** An aggregate. */
  static final class Aggregator extends SqlAggFunction {
    final Term.Aggregated term;

    Aggregator(String name, Term.Aggregated term) {
      super(
          name,
          null,
          SqlKind.OTHER_FUNCTION,
          binding -> Calcite.ANY,
          null,
          null,
          SqlFunctionCategory.SYSTEM,
          false,
          false,
          Optionality.FORBIDDEN);
      this.term = term;
    }

    @Override
    public RelDataType deriveType(SqlValidator validator, SqlValidatorScope scope, SqlCall call) {
      return typeOperands(validator, scope, call, Calcite.ANY);
    }
  }

  /**
   * A source, with a column for each that has been named and one more, since it cannot have none.
   */
  static final class SourceTable extends AbstractTable {
    final From.Source source;
    private final RelDataType rowType;

    SourceTable(From.Source source, List<String> columns) {
      this.source = source;
      List<RelDataTypeField> fields = new ArrayList<>();
      for (String column : columns) {
        fields.add(new RelDataTypeFieldImpl(column, fields.size(), Calcite.ANY));
      }
      this.rowType = new RelRecordType(fields);
    }

    @Override
    public RelDataType getRowType(RelDataTypeFactory factory) {
      return rowType;
    }
  }

  private static RelDataType typeOperands(
      SqlValidator validator, SqlValidatorScope scope, SqlCall call, RelDataType result) {
    for (SqlNode operand : call.getOperandList()) {
      validator.deriveType(scope, operand);
    }
    return result;
  }
}
