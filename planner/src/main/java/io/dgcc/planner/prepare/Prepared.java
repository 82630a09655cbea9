package io.dgcc.planner.prepare;

import com.google.common.base.Joiner;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.journal.Origin;
import io.dgcc.engine.program.Action;
import io.dgcc.engine.program.Outcome;
import io.dgcc.engine.program.Program;
import io.dgcc.engine.result.Rows;
import io.dgcc.parser.CsvCalls;
import io.dgcc.parser.Markers;
import io.dgcc.parser.Parsed;
import io.dgcc.parser.ast.Control;
import io.dgcc.parser.ast.Ddl;
import io.dgcc.parser.ast.Dml;
import io.dgcc.parser.ast.Statement;
import io.dgcc.parser.ast.TextLiteral;
import io.dgcc.planner.ddl.DdlPlanner;
import io.dgcc.planner.routine.Explaining;
import io.dgcc.planner.routine.ProgramCompiler;
import io.dgcc.planner.routine.Routines;
import io.dgcc.planner.scope.Standpoint;
import io.dgcc.planner.statistics.StatisticsSource;
import io.dgcc.planner.system.SchemaScript;
import io.dgcc.planner.text.TextEdits;
import io.dgcc.planner.write.SyntaxTree;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.rights.Privilege;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.type.DataType;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** One parsed statement. Any number of connections may share it. */
public final class Prepared extends CachedPlan {
  private final String sql;
  private final Standpoint from;
  private final Parsed parsed;
  private final boolean readsCsv;

  Prepared(Planner planner, String sql, Parsed parsed, Standpoint from) {
    super(planner);
    this.sql = sql;
    this.from = from;
    this.parsed = parsed;
    readsCsv =
        (parsed.statement() instanceof Dml || parsed.statement() instanceof Ddl.CreateTable)
            && CsvCalls.occurIn(sql);
  }

  public Statement statement() {
    return parsed.statement();
  }

  /** A query that runs this write and gives these columns of its rows as it left them. */
  public Prepared asFinalTable(List<String> columns) {
    String list =
        columns.isEmpty()
            ? "1"
            : Joiner.on(", ").join(Lists.transform(columns, QualifiedName::quote));
    return planner.prepare(
        statement() instanceof Dml.With
            ? sql + "\nRETURNING " + list
            : "SELECT " + list + " FROM FINAL TABLE (" + sql + "\n)",
        from);
  }

  /** Whether the statement has an {@code @name}, whose type only {@link #with} can tell. */
  public boolean readsVariables() {
    return parsed.readsVariables()
        && !(statement() instanceof Ddl ddl && evaluatedOnce(ddl).isEmpty());
  }

  /** The statement for one run, in which its variables have these values. */
  public Prepared with(Map<String, Constant> variables) {
    if (!(statement() instanceof Ddl ddl)) {
      return new Prepared(planner, sql, parsed, from.with(variables));
    }
    // DDL is logged as its text, so the values become part of that.
    TextEdits text = new TextEdits(sql);
    SyntaxTree.nodes(evaluatedOnce(ddl))
        .distinct()
        .forEach(
            node -> {
              if (node instanceof SqlCall call && call.getOperator().getName().equals("@")) {
                TextLiteral name = call.operand(0);
                Constant value =
                    variables.getOrDefault(name.text(), new Constant(DataType.NULL, null));
                text.replace(
                    call.getParserPosition().plus(name.getParserPosition()),
                    " "
                        + SchemaScript.typedLiteral(
                            value.value(), value.type(), planner.engine.catalog())
                        + " ");
              }
            });
    return planner.prepare(text.result(), from);
  }

  /** The queries and expressions that DDL evaluates and does not store. */
  private static List<SqlNode> evaluatedOnce(Ddl ddl) {
    if (ddl instanceof Ddl.Unevaluated open) {
      return Stream.concat(
              open.operands().stream().map(Ddl.Operand::node),
              evaluatedOnce(open.statement()).stream())
          .toList();
    }
    return ddl instanceof Ddl.CreateTable create && create.query() != null
        ? List.of(create.query())
        : List.of();
  }

  /**
   * Whether the statement has a {@code CSVREAD}, whose columns only {@link #withCsv} can tell.
   * Stored text has none.
   */
  public boolean readsCsv() {
    return readsCsv;
  }

  /**
   * The statement for one run, with the query that each {@code CSVREAD}'s arguments give in its
   * place.
   */
  public Prepared withCsv(UnaryOperator<String> query) {
    return planner.prepare(CsvCalls.replace(Markers.replace(sql, i -> "?" + (i + 1)), query), from);
  }

  public int parameterCount() {
    return parsed.parameterCount();
  }

  /** Checks the statement against the catalogue as it is now. */
  public Description describe() {
    return planned(planner.engine.catalog()).describe();
  }

  /** Which of a call's own parameters a {@code ?} of this statement was, both counted from 0. */
  public int placeOf(Outcome call, int marker) {
    if (!call.isOfRoutine() || !(statement() instanceof Dml.Call direct)) {
      return marker;
    }
    return Iterables.indexOf(
        direct.arguments(),
        argument -> argument instanceof SqlDynamicParam given && given.getIndex() == marker);
  }

  @Override
  public Resolved resolve(Catalog catalog, @Nullable Object[] arguments, ZoneId zone) {
    if (arguments.length < parameterCount()
        && (!(statement() instanceof Control)
            || (statement() instanceof Control.Explain explain && explain.analyze()))) {
      throw SqlState.PARAMETER_NOT_SET.error("Parameter " + (arguments.length + 1) + " is not set");
    }
    if (parameterCount() > 0 && statement() instanceof Ddl) {
      // DDL is logged as its text, so its arguments become part of that.
      String text =
          Markers.replace(
              sql,
              i ->
                  " "
                      + SchemaScript.typedLiteral(
                          Arguments.valueOf(arguments[i], zone),
                          Arguments.typeOf(arguments[i]),
                          catalog)
                      + " ");
      return planner.prepare(text, from).resolve(catalog, new Object[0], zone);
    }
    return super.resolve(catalog, arguments, zone);
  }

  @Override
  Planned plan(Routines routines) {
    // What is returned must not refer to this object, which is a weak key of the planner's.
    Statement statement = statement();
    Standpoint in = from;
    Supplier<StatisticsSource> statistics = planner::statistics;
    if (statement instanceof Dml dml) {
      Planned direct = dml instanceof Dml.Call call ? DirectCall.of(routines, in, call) : null;
      return direct != null
          ? direct
          : new Variants(
              parameterCount(),
              statistics,
              (types, estimates) ->
                  ProgramCompiler.statement(routines, in, dml, types, estimates, Explaining.NO));
    }
    if (statement instanceof Ddl ddl) {
      return definition(
          ddl,
          parameterCount(),
          routines,
          planner,
          from.forDefinition(),
          new Origin.Definition(sql, from.schema(), from.path()));
    }
    if (statement instanceof Control.Explain explain) {
      return new Explanation(routines, in, explain, parameterCount(), statistics);
    } else if (statement instanceof Control.Show show) {
      return Show.plan(show, routines.catalog(), in);
    } else if (statement instanceof Control.ExplainProcedure explain) {
      QualifiedName name = routines.qualify(explain.name().names, in);
      Rows pieces = routines.get(name).pieces();
      in.require(Privilege.EXECUTE, name, routines.catalog());
      return Fixed.returning(pieces, routines.catalog(), parameterCount());
    }
    throw SqlState.SYNTAX_ERROR.error("This statement cannot run here");
  }

  private static Planned definition(
      Ddl ddl,
      int parameterCount,
      Routines routines,
      Planner planner,
      Standpoint from,
      Origin.Definition origin) {
    Action body =
        frame -> {
          Definition context =
              new Definition(planner.engine, planner::routines, routines, from, frame);
          Catalog next = DdlPlanner.apply(ddl, origin.sql(), context);
          frame.values[Frame.HIDDEN_VALUES] = next;
          return Action.NEXT;
        };
    return Fixed.of(
        Program.Kind.DEFINITION, routines.catalog(), origin, List.of(), parameterCount, body);
  }
}
