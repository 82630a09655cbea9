package io.dgcc.parser.ast;

import java.util.Set;
import org.apache.calcite.sql.SqlBasicCall;
import org.apache.calcite.sql.SqlCall;

/** A call of an aggregate or window function, with words that change what it does. */
public final class CallWithOptions extends SqlBasicCall {
  /** Each is written as its name, with spaces. */
  public enum Option {
    FROM_FIRST,
    FROM_LAST,
    NULL_ON_NULL,
    ABSENT_ON_NULL,
    WITH_UNIQUE_KEYS,
    WITHOUT_UNIQUE_KEYS
  }

  private final Set<Option> options;

  public CallWithOptions(SqlCall call, Set<Option> options) {
    super(
        call.getOperator(),
        call.getOperandList(),
        call.getParserPosition(),
        call.getFunctionQuantifier());
    this.options = Set.copyOf(options);
  }

  public Set<Option> options() {
    return options;
  }
}
