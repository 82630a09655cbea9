package io.dgcc.engine.function.convert;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.apply.Application;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.type.Literals;
import java.util.List;

/** The test of a value that is cast to a domain. */
public final class DomainCheck {
  private DomainCheck() {}

  /** The value, unless the condition is false. */
  public static Expr of(Expr value, Expr condition, QualifiedName domain, TableSpec.Check check) {
    return new Application("CAST", List.of(value, Casts.condition(condition)))
        .lenient(
            value.type(),
            a -> {
              if (a.has(1) && !(Boolean) a.get(1)) {
                throw SqlState.CHECK_VIOLATED.error(
                    "Check constraint \"%s\" (%s) of domain %s is violated by %s"
                        .formatted(
                            check.name(),
                            check.sql(),
                            domain,
                            a.has(0) ? Literals.excerpt(a.text(0)) : "NULL"));
              }
              return a.nullable(0);
            });
  }
}
