package io.dgcc.planner.postgres;

import io.dgcc.engine.program.Parameter;
import io.dgcc.parser.ast.Ddl;
import io.dgcc.parser.ast.Routine;
import io.dgcc.parser.ast.TypeName;
import io.dgcc.planner.text.SqlText;
import io.dgcc.storage.schema.DomainSpec;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.RoutineSpec;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.type.DataType;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * What a routine takes and gives.
 *
 * @param returns null for a procedure
 */
record Signature(
    String sql, Routine routine, List<Parameter> parameters, @Nullable DataType returns) {
  static Signature of(RoutineSpec spec, Catalog catalog) {
    Routine routine = ((Ddl.CreateRoutine) SqlText.statement(spec.sql()).statement()).routine();
    List<Parameter> parameters = new ArrayList<>();
    for (Routine.Parameter parameter : routine.parameters()) {
      parameters.add(
          new Parameter(
              parameter.name().getSimple(),
              type(parameter.type(), spec, catalog),
              parameter.mode() != Routine.Mode.OUT,
              parameter.mode() != Routine.Mode.IN));
    }
    TypeName returns = routine.returns();
    return new Signature(
        spec.sql(), routine, parameters, returns == null ? null : type(returns, spec, catalog));
  }

  private static DataType type(TypeName name, RoutineSpec spec, Catalog catalog) {
    String schema = Objects.requireNonNullElse(name.schema(), spec.name().schema());
    DomainSpec domain = catalog.domains().get(new QualifiedName(schema, name.name()));
    return domain == null ? SqlText.type(name, catalog) : SqlText.withArrays(domain.type(), name);
  }

  /** The parameters as a declaration lists them. */
  String arguments() {
    StringJoiner text = new StringJoiner(", ");
    for (Parameter parameter : parameters) {
      String mode = parameter.out() ? (parameter.in() ? "INOUT " : "OUT ") : "IN ";
      text.add(
          (returns == null ? mode : "")
              + PgNames.toSql(parameter.name())
              + " "
              + PgType.toSql(parameter.type(), false));
    }
    return text.toString();
  }
}
