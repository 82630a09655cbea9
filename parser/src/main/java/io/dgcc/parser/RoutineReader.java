package io.dgcc.parser;

import io.dgcc.parser.ast.Routine;
import io.dgcc.parser.ast.Statement;
import io.dgcc.parser.ast.TypeName;
import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;

/** Reads a procedure or a function, from its name to the end of its body. */
final class RoutineReader extends Clauses {
  private Routine.DataAccess access = Routine.DataAccess.UNSPECIFIED;
  private boolean deterministic;
  private boolean nullOnNullInput;
  private int resultSets;

  RoutineReader(Grammar in) {
    super(in);
  }

  Routine routine(boolean function) {
    in.enterRoutine();
    SqlIdentifier name = qualifiedName();
    List<Routine.Parameter> parameters =
        in.accept("(", ")") ? List.of() : inParentheses(this::parameter);
    TypeName returns = null;
    if (function) {
      in.expect("RETURNS");
      in.refuse("A function that returns a table", "TABLE");
      returns = type();
    }
    boolean more = true;
    while (more) {
      more = dataAccess() || characteristic();
    }
    in.refuse("An EXTERNAL routine", "EXTERNAL");
    Statement body = new PsmReader(in).statement();
    return new Routine(
        name, parameters, returns, access, deterministic, nullOnNullInput, resultSets, body);
  }

  private Routine.Parameter parameter() {
    Routine.Mode mode = in.acceptConstant(Routine.Mode.values());
    return new Routine.Parameter(mode == null ? Routine.Mode.IN : mode, name(), type());
  }

  private boolean dataAccess() {
    if (in.accept("NO", "SQL")) {
      access = Routine.DataAccess.NO_SQL;
    } else if (in.accept("CONTAINS", "SQL")) {
      access = Routine.DataAccess.CONTAINS_SQL;
    } else if (in.atAny("READS", "MODIFIES")) {
      access = Routine.DataAccess.valueOf(in.getNextToken().word);
      in.expect("SQL", "DATA");
    } else {
      return false;
    }
    return true;
  }

  private boolean characteristic() {
    if (in.accept("DETERMINISTIC")) {
      deterministic = true;
    } else if (in.accept("RETURNS", "NULL")) {
      in.expect("ON", "NULL", "INPUT");
      nullOnNullInput = true;
    } else if (in.accept("DYNAMIC")) {
      in.expect("RESULT", "SETS");
      long count = wholeNumber();
      if (count < 0 || count > Integer.MAX_VALUE) {
        throw TokenCursor.invalid("a routine cannot return " + count + " result sets", in.getPos());
      }
      resultSets = (int) count;
    } else if (in.accept("SPECIFIC")) {
      qualifiedName();
    } else if (in.accept("LANGUAGE")) {
      in.refuse("LANGUAGE JAVA", "JAVA");
      in.expect("SQL");
    } else {
      return in.accept("NOT", "DETERMINISTIC")
          || in.accept("CALLED", "ON", "NULL", "INPUT")
          || in.accept("NEW", "SAVEPOINT", "LEVEL")
          || in.accept("OLD", "SAVEPOINT", "LEVEL")
          || in.accept("PARAMETER", "STYLE", "SQL");
    }
    return true;
  }
}
