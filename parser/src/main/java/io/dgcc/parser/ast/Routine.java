package io.dgcc.parser.ast;

import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.jspecify.annotations.Nullable;

/**
 * A procedure or a function.
 *
 * @param returns the type of a function's value; absent for a procedure
 * @param nullOnNullInput {@code RETURNS NULL ON NULL INPUT}
 * @param resultSets the number after {@code DYNAMIC RESULT SETS}, or zero
 * @param body a {@link Psm} or a {@link Dml}, as is every statement inside it
 */
public record Routine(
    SqlIdentifier name,
    List<Parameter> parameters,
    @Nullable TypeName returns,
    DataAccess access,
    boolean deterministic,
    boolean nullOnNullInput,
    int resultSets,
    Statement body) {

  /** One parameter. */
  public record Parameter(Mode mode, SqlIdentifier name, TypeName type) {}

  /** Which way a parameter's value goes. */
  public enum Mode {
    IN,
    OUT,
    INOUT
  }

  /** What the routine says that it does with data. */
  public enum DataAccess {
    UNSPECIFIED,
    NO_SQL,
    CONTAINS_SQL,
    READS,
    MODIFIES
  }
}
