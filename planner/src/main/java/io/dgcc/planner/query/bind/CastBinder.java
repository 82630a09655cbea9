package io.dgcc.planner.query.bind;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.Functions;
import io.dgcc.engine.function.apply.Application;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.engine.function.convert.DomainCheck;
import io.dgcc.engine.function.format.CastTemplate;
import io.dgcc.engine.function.time.DateFunction;
import io.dgcc.engine.query.CounterValue;
import io.dgcc.parser.ast.TypeLiteral;
import io.dgcc.parser.ast.TypeName;
import io.dgcc.planner.query.algebra.Term;
import io.dgcc.planner.scope.Scope;
import io.dgcc.planner.text.SqlText;
import io.dgcc.storage.schema.DomainSpec;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.TypeKind;
import java.util.List;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;

/** Binds the calls that name types: CAST and IS OF. */
final class CastBinder {
  private final ExpressionBinder expressions;
  private final SqlCall call;
  private final Scope scope;
  private final String schema;

  CastBinder(ExpressionBinder expressions, SqlCall call) {
    this.expressions = expressions;
    this.call = call;
    this.scope = expressions.planning.scope;
    this.schema = expressions.names.surroundings().schema();
  }

  Term cast() {
    TypeName name = call.<TypeLiteral>operand(1).type();
    DataType type = SqlText.type(name, scope.catalog(), schema);
    SqlNode operand = call.operand(0);
    if (call.operandCount() > 2) {
      return expressions.scalar(
          type,
          expressions.bindAll(List.of(operand, call.operand(2))),
          call,
          values -> CastTemplate.cast(new Application("CAST", values), type));
    } else if (operand.getKind() == SqlKind.MINUS
        && type.kind() == TypeKind.INTERVAL
        && type.intervalFields().countsMonths()) {
      return expressions.scalar(
          List.of("-", type),
          expressions.bindAll(Syntax.operands(operand)),
          call,
          values -> Casts.cast(inMonths(values), type));
    } else if (operand instanceof SqlDynamicParam parameter) {
      scope.expect(parameter.getIndex(), type);
    }
    DomainSpec domain =
        name.arrayLengths().isEmpty() ? SqlText.domain(name, scope.catalog(), schema) : null;
    return expressions.scalar(
        domain == null ? type : domain,
        List.of(expressions.bind(operand)),
        call,
        values -> {
          Expr value = Casts.cast(values.get(0), type);
          return domain == null ? value : checked(value, domain);
        });
  }

  /** A difference, which counts months if it is of two dates. */
  private static Expr inMonths(List<Expr> sides) {
    boolean dates =
        sides.stream()
            .map(side -> side.type().kind())
            .allMatch(kind -> kind.isDateTime() && !kind.isTimeOfDay());
    return dates
        ? DateFunction.monthsBetween(new Application("-", sides))
        : Functions.call("-", sides);
  }

  /** Each check computes the value again. */
  private Expr checked(Expr value, DomainSpec domain) {
    TableSpec table = domain.asTable();
    Expr result = value;
    for (TableSpec.Check check : table.allChecks()) {
      if (draws(ExpressionBinder.checkSize(value))) {
        throw Syntax.unsupported(
            call, "Casting a random or a sequence's value to a domain that has checks");
      }
      Expr condition =
          new StatementBinder(expressions.planning)
              .overRow(SqlText.expression(check.sql()), table, List.of(value))
              .value();
      result = DomainCheck.of(result, condition, domain.name(), check);
    }
    return ExpressionBinder.checkSize(result);
  }

  private static boolean draws(Expr value) {
    return value.dependency() == Expr.Dependency.RANDOM
        || value instanceof CounterValue
        || value.operands().stream().anyMatch(CastBinder::draws);
  }

  /** As in H2, sizes and the types of elements do not count. */
  Term test() {
    List<DataType> types =
        call.getOperandList().stream()
            .skip(1)
            .map(type -> SqlText.type(((TypeLiteral) type).type(), scope.catalog(), schema))
            .toList();
    return expressions.scalar(
        List.of("IS OF", types),
        List.of(expressions.bind(call.operand(0))),
        call,
        values -> {
          boolean listed = types.stream().anyMatch(type -> isOf(values.get(0).type(), type));
          return new Application("IS OF", values).strict(DataType.BOOLEAN, a -> listed);
        });
  }

  private static boolean isOf(DataType actual, DataType named) {
    return actual.kind() == named.kind()
        && (named.kind() != TypeKind.INTERVAL || actual.intervalFields() == named.intervalFields());
  }
}
