package io.dgcc.planner.routine;

import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.Variable;
import io.dgcc.engine.function.Functions;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.engine.key.Access;
import io.dgcc.engine.program.Parameter;
import io.dgcc.engine.query.Measured;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.routine.Flow;
import io.dgcc.engine.write.LastValue;
import io.dgcc.planner.chop.Facts;
import io.dgcc.planner.postgres.PgCatalog;
import io.dgcc.planner.postgres.PgFunctions;
import io.dgcc.planner.scope.Meanings;
import io.dgcc.planner.scope.Scope;
import io.dgcc.planner.scope.Standpoint;
import io.dgcc.planner.scope.SystemTable;
import io.dgcc.planner.statistics.Estimates;
import io.dgcc.planner.system.InformationSchema;
import io.dgcc.planner.system.ShownNames;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Dialect;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.RoutineSpec;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.type.DataType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** The surroundings of the statements of one program. It notes what each of them may do. */
public final class ProgramScope implements Scope {
  final Routines routines;
  private final Standpoint standpoint;
  private final List<Parameter> parameters;
  private final boolean stored;
  private final Meanings meanings;
  final Map<Integer, DataType> expected = new HashMap<>();
  final Map<Integer, String> variableNames =
      new HashMap<>(
          Map.of(
              Frame.RANDOM_DRAWS,
              "random numbers",
              Frame.ROW_SERIAL,
              "row ids",
              Frame.COUNTER_DRAWS,
              "counter values",
              Frame.RESULTS,
              "order of results",
              Frame.LAST_IDENTITY,
              "IDENTITY()",
              Frame.ROW_COUNT,
              "ROW_COUNT"));
  private int valueCount;
  private int slotCount;
  Names names = new Names(null, null, null, Flow.NO_LABEL, false);
  Facts facts = new Facts();
  final VariableDomains domains = new VariableDomains(this);

  /** Whether what the program touches cannot be told beforehand. */
  boolean exclusive;

  Estimates estimates = Estimates.ofSchema();
  Explaining explaining = Explaining.NO;
  final List<Measured> measured = new ArrayList<>();

  boolean inRoutine;
  int depth;

  ProgramScope(
      Routines routines,
      Standpoint standpoint,
      List<Parameter> parameters,
      boolean stored,
      Meanings meanings) {
    this.meanings = meanings;
    this.routines = routines;
    this.standpoint = standpoint;
    this.parameters = parameters;
    this.stored = stored;
    this.valueCount = Frame.HIDDEN_VALUES + parameters.size() + 1;
  }

  /** A scope with no parameters, for DDL. */
  public ProgramScope(Routines routines, Standpoint standpoint, Meanings meanings) {
    this(routines, standpoint, List.of(), true, meanings);
  }

  public int valueCount() {
    return valueCount;
  }

  public int slotCount() {
    return slotCount;
  }

  /** Starts the facts of a new statement or condition. */
  Facts begin(SqlParserPos pos) {
    facts = new Facts().at(pos.getLineNum());
    return facts;
  }

  Variable newVariable(String name, DataType type) {
    Variable variable = new Variable(type, allocateValues(1), name);
    variableNames.put(variable.place(), name);
    return variable;
  }

  @Override
  public Catalog catalog() {
    return routines.catalog();
  }

  @Override
  public Standpoint standpoint() {
    return standpoint;
  }

  @Override
  public int allocateValues(int count) {
    valueCount += count;
    return valueCount - count;
  }

  @Override
  public int allocateSlot() {
    return slotCount++;
  }

  @Override
  public @Nullable Expr variable(SqlIdentifier name) {
    Variable variable = names.variable(name.names);
    if (variable != null) {
      meanings.note(name, () -> "variable " + names.distanceTo(variable));
      facts.reads.set(variable.place());
      return variable;
    }
    return standpoint.constant(name.names, catalog());
  }

  @Override
  public Expr parameter(int index) {
    if (stored) {
      throw SqlState.SYNTAX_ERROR.error("A ? cannot be used in DDL or inside a routine");
    }
    facts.reads.set(Frame.HIDDEN_VALUES + index);
    Parameter parameter = parameters.get(index);
    return Variable.ofMarker(parameter.type(), Frame.HIDDEN_VALUES + index, parameter.name());
  }

  @Override
  public void expect(int parameter, DataType type) {
    expected.putIfAbsent(parameter, type);
  }

  @Override
  public @Nullable Expr function(List<String> name, List<Expr> arguments) {
    if (name.size() == 2
        && name.get(0).equals(PgCatalog.SCHEMA)
        && PgFunctions.exists(name.get(1))) {
      return PgFunctions.call(name.get(1), arguments, this);
    }
    RoutineSpec spec = routines.find(name, standpoint);
    if (spec != null) {
      return spec.function() ? new CallCompiler(this, spec).function(arguments) : null;
    }
    String last = name.get(name.size() - 1);
    if (last.equals("LAST_INSERT_ID") && arguments.size() == 1) {
      requireLastValue(last + " with an argument", Dialect.Mode.MYSQL);
      return LastValue.kept(Casts.cast(arguments.get(0), DataType.BIGINT));
    }
    return switch (arguments.isEmpty() ? last : "") {
      case "LAST_INSERT_ID" -> inRoutine ? lastIdentity() : lastValue(last, Dialect.Mode.MYSQL);
      case "LASTVAL" -> lastValue(last, Dialect.Mode.POSTGRESQL);
      case "IDENTITY", "SCOPE_IDENTITY" ->
          !inRoutine && isPlainIn(Dialect.Mode.LEGACY)
              ? lastValue(last, Dialect.Mode.LEGACY)
              : lastIdentity();
      case "DIAGNOSTICS" -> rowCount();
      default -> null;
    };
  }

  /** Whether this is a plain statement in a mode. */
  boolean isPlainIn(Dialect.Mode mode) {
    return !stored && catalog().dialect().mode() == mode;
  }

  @Override
  public Expr drawn(Expr value) {
    return isPlainIn(Dialect.Mode.POSTGRESQL) ? LastValue.kept(value) : value;
  }

  private Expr lastValue(String function, Dialect.Mode mode) {
    requireLastValue(function, mode);
    return mode == Dialect.Mode.LEGACY
        ? LastValue.readOrNull()
        : LastValue.read(mode == Dialect.Mode.MYSQL);
  }

  private void requireLastValue(String function, Dialect.Mode mode) {
    if (!isPlainIn(mode)) {
      throw DbException.unsupported(
          function
              + (stored
                  ? " in a routine or in DDL"
                  : " without MODE=" + mode + " (use RETURNING)"));
    }
    // No key orders it among the connection's other statements.
    exclusive = true;
  }

  /** The number of rows that the routine's last write changed. */
  Expr rowCount() {
    if (!inRoutine) {
      throw DbException.unsupported("ROW_COUNT outside a routine (use getUpdateCount)");
    }
    facts.reads.set(Frame.ROW_COUNT);
    Expr count = new Variable(DataType.BIGINT, Frame.ROW_COUNT, "ROW_COUNT");
    return Functions.call("COALESCE", count, new Constant(DataType.BIGINT, 0L));
  }

  private Expr lastIdentity() {
    if (!inRoutine) {
      throw DbException.unsupported(
          "IDENTITY() outside a routine, without MODE=LEGACY (use getGeneratedKeys)");
    }
    facts.reads.set(Frame.LAST_IDENTITY);
    return new Variable(DataType.BIGINT, Frame.LAST_IDENTITY, "IDENTITY()");
  }

  @Override
  public @Nullable SystemTable systemTable(QualifiedName name) {
    SystemTable table = routines.systemTable(name, standpoint, stored);
    if (table != null && table.live()) {
      if (stored) {
        throw DbException.unsupported("Reading " + name + " in a routine or in DDL");
      }
      exclusive = true;
    }
    return table != null && name.schema().equals(InformationSchema.NAME)
        ? ShownNames.of(table, standpoint)
        : table;
  }

  @Override
  public void declare(Access access) {
    facts.accesses.add(access);
  }

  @Override
  public void holds(boolean skipsLocked) {
    if (skipsLocked && inRoutine) {
      throw DbException.unsupported(
          "FOR UPDATE SKIP LOCKED in a routine, whose result may not depend on timing,");
    }
    facts.holds = true;
    facts.skipsLocked |= skipsLocked;
  }

  @Override
  public void advances(int hiddenValue) {
    facts.reads.set(hiddenValue);
    facts.writes.set(hiddenValue);
  }

  @Override
  public Meanings meanings() {
    return meanings;
  }

  @Override
  public Estimates estimates() {
    return estimates;
  }

  @Override
  public Operator shown(Operator operator, double rows) {
    if (explaining == Explaining.NO
        || operator instanceof Measured
        || operator.describe().isEmpty()) {
      return operator;
    }
    Measured shown = new Measured(operator, rows, explaining == Explaining.RUN);
    measured.add(shown);
    return shown;
  }
}
