package io.dgcc.planner.routine;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Variable;
import io.dgcc.engine.function.convert.DomainCheck;
import io.dgcc.engine.write.Substitution;
import io.dgcc.parser.ast.TypeName;
import io.dgcc.planner.scope.Scope;
import io.dgcc.planner.text.SqlText;
import io.dgcc.planner.write.TableExpressions;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.schema.DomainSpec;
import io.dgcc.storage.schema.TableSpec;
import java.util.HashMap;
import java.util.Map;

/**
 * The checks of the domains with which a routine's parameters, variables and result are declared.
 */
final class VariableDomains {
  private final Scope scope;

  /** By a variable's place: its value, having passed the checks. */
  private final Map<Integer, Expr> checks = new HashMap<>();

  VariableDomains(Scope scope) {
    this.scope = scope;
  }

  /** Notes a variable's type as it is written, and returns whether that has checks. */
  boolean declare(Variable variable, TypeName type) {
    DomainSpec domain =
        type.arrayLengths().isEmpty()
            ? SqlText.domain(type, scope.catalog(), scope.schema())
            : null;
    if (domain == null) {
      return false;
    }
    TableSpec table = domain.asTable();
    Expr checked = variable;
    for (TableSpec.Check check : table.allChecks()) {
      Expr condition =
          new TableExpressions(scope, table)
              .overRowAt(SqlText.expression(check.sql()), variable.place())
              .value();
      checked = DomainCheck.of(checked, condition, domain.name(), check);
      checks.put(variable.place(), checked);
    }
    return checks.containsKey(variable.place());
  }

  /** A value of a variable's type, which fails unless the variable may take it. */
  Expr checked(Variable variable, Expr value) {
    Expr check = checks.get(variable.place());
    Expr checked = check == null ? value : Substitution.of(check, itself -> value);
    if (checked == null) {
      throw DbException.unsupported(
          "A variable of a domain whose check depends on more than the value");
    }
    return checked;
  }
}
