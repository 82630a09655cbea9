package io.dgcc.parser;

import io.dgcc.parser.ast.CallWithOptions;
import io.dgcc.parser.ast.CallWithOptions.Option;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.jspecify.annotations.Nullable;

/** Reads the clauses that a call of an aggregate or window function may have. */
final class AggregateReader {
  private final Grammar in;

  AggregateReader(Grammar in) {
    this.in = in;
  }

  /** {@code JSON_OBJECTAGG}, from its first operand on. */
  SqlNode jsonObject(SqlIdentifier name) {
    List<SqlNode> operands = new ArrayList<>();
    new JsonReader(in).member(operands);
    return finish(name, null, operands);
  }

  /** The rest of any call whose arguments have been read. */
  SqlNode finish(SqlIdentifier name, @Nullable SqlLiteral quantifier, List<SqlNode> operands) {
    SqlNodeList order = in.at("ORDER") ? in.OrderBy(true) : null;
    if (in.accept("SEPARATOR")) {
      operands.add(in.Expression());
    }
    in.accept("ON", "OVERFLOW", "ERROR");
    in.refuse("ON OVERFLOW TRUNCATE", "ON", "OVERFLOW");
    Set<Option> options = EnumSet.noneOf(Option.class);
    if (name.isSimple() && name.getSimple().startsWith("JSON_")) {
      acceptOne(options, Option.NULL_ON_NULL, Option.ABSENT_ON_NULL);
      acceptOne(options, Option.WITH_UNIQUE_KEYS, Option.WITHOUT_UNIQUE_KEYS);
    }
    in.expect(")");
    SqlCall call =
        Nodes.function(name, quantifier, operands, name.getParserPosition().plus(in.getPos()));
    if (in.at("FROM") && name.toString().equals("NTH_VALUE")) {
      acceptOne(options, Option.FROM_FIRST, Option.FROM_LAST);
    }
    call = options.isEmpty() ? call : new CallWithOptions(call, options);
    if (order != null) {
      call = Nodes.call(SqlStdOperatorTable.WITHIN_GROUP, call, order);
    } else if (in.at("WITHIN", "GROUP")) {
      call = in.withinGroup(call);
    }
    return modified(call);
  }

  private void acceptOne(Set<Option> options, Option... choices) {
    Option chosen = in.acceptConstant(choices);
    if (chosen != null) {
      options.add(chosen);
    }
  }

  private SqlNode modified(SqlCall plain) {
    SqlCall call = plain;
    if (in.accept("FILTER", "(")) {
      call = Nodes.call(SqlStdOperatorTable.FILTER, call, in.Where());
      in.expect(")");
    }
    if (in.at("IGNORE", "NULLS") || in.at("RESPECT", "NULLS")) {
      call = in.nullTreatment(call);
    }
    if (in.at("OVER") && (in.at("OVER", "(") || in.isName(in.getToken(2)))) {
      in.expect("OVER");
      return Nodes.call(
          SqlStdOperatorTable.OVER,
          call,
          in.at("(") ? in.WindowSpecification() : in.SimpleIdentifier());
    }
    return call;
  }
}
