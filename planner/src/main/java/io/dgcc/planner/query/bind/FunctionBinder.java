package io.dgcc.planner.query.bind;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import io.dgcc.engine.aggregate.Aggregates;
import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.Profile;
import io.dgcc.engine.expr.Standing;
import io.dgcc.engine.function.Functions;
import io.dgcc.parser.ast.TextLiteral;
import io.dgcc.parser.ast.TypeLiteral;
import io.dgcc.planner.query.algebra.Term;
import io.dgcc.planner.scope.Standpoint;
import io.dgcc.planner.text.Spelling;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.rights.Privilege;
import io.dgcc.storage.rights.Rights;
import io.dgcc.storage.schema.Dialect;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.RoutineSpec;
import io.dgcc.storage.schema.Semantics;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.type.DataType;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;

/**
 * Binds a call by name: a built-in function, an aggregate, a sequence's value or a stored function.
 */
final class FunctionBinder {
  private final ExpressionBinder expressions;
  private final Planning planning;
  private final SqlCall call;
  private final String name;

  FunctionBinder(ExpressionBinder expressions, SqlCall call) {
    this.expressions = expressions;
    this.planning = expressions.planning;
    this.call = call;
    this.name = Syntax.dotted(Syntax.functionName(call));
  }

  /** A call with IGNORE NULLS or RESPECT NULLS after it. */
  static Term treatingNulls(ExpressionBinder expressions, SqlCall treated) {
    SqlCall inner = treated.operand(0);
    String name = inner.getOperator().getName();
    if (!name.equals("GREATEST") && !name.equals("LEAST")) {
      return AggregateSyntax.of(treated).bindAggregate(expressions);
    }
    // Each treatment is what one of the modes does unasked.
    Dialect.Mode mode =
        treated.getKind() == SqlKind.IGNORE_NULLS ? Dialect.Mode.POSTGRESQL : Dialect.Mode.REGULAR;
    return expressions.scalar(
        List.of(name, mode),
        expressions.bindAll(inner.getOperandList()),
        treated,
        values -> Functions.call(name, values, Semantics.CURRENT, mode));
  }

  Term bind() {
    if (AggregateSyntax.isCalled(name, expressions)) {
      return AggregateSyntax.of(call).bindAggregate(expressions);
    } else if (call.getFunctionQuantifier() != null) {
      throw Syntax.error(
          call,
          SqlState.SYNTAX_ERROR,
          name + " is no aggregate, so it takes neither DISTINCT nor ALL");
    }
    if (call.operandCount() >= 2 && call.operand(1) instanceof TypeLiteral) {
      CastBinder types = new CastBinder(expressions, call);
      return name.equals("CAST") ? types.cast() : types.test();
    }
    return switch ((name.equals("CURRENT_DATABASE") || name.equals("PG_CATALOG.CURRENT_DATABASE"))
            && !isStored()
        ? "DATABASE"
        : name) {
      case "ANY_OF", "ALL_OF" -> quantified();
      case "NEXT_VALUE_FOR", "CURRENT_VALUE_FOR", "NEXTVAL", "CURRVAL" ->
          expressions.counters.bind(call, name);
      case "ILIKE" -> expressions.typedOperator(name, call.getOperandList(), call);
      case "~", "FIELD OF", "FORMAT JSON", "IS JSON", "JSON ARRAY OF" ->
          expressions.scalar(name, expressions.bindAll(call.getOperandList()), call, this::builtIn);
      case "CURRENT_SCHEMA", "SCHEMA" ->
          planning.terms.known(name, LiteralBinder.constant(shown(planning.scope.schema())));
      case "ROWNUM" -> expressions.pseudoColumns.rowNumber(call);
      case "CURRENT_USER", "SESSION_USER", "SYSTEM_USER", "USER" -> currentUser(planning);
      case "CURRENT_PATH", "CURRENT_ROLE" ->
          isStored()
              ? expressions.scalar(
                  name, expressions.bindAll(call.getOperandList()), call, this::stored)
              : name.equals("CURRENT_PATH") ? currentPath(planning) : currentRole(planning);
      case "SESSION_ID", "AUTOCOMMIT", "LOCK_TIMEOUT" -> setting();
      case "@" -> variable(((TextLiteral) call.operand(0)).text());
      case "CURRENT_CATALOG", "DATABASE" ->
          planning.terms.known(
              name, LiteralBinder.constant(shown(planning.scope.standpoint().catalogName())));
      default ->
          expressions.scalar(
              name,
              expressions.bindAll(call.getOperandList()),
              call,
              isBuiltIn() ? this::builtIn : this::stored);
    };
  }

  private String shown(String object) {
    return planning.scope.standpoint().shown(object);
  }

  static Term currentPath(Planning planning) {
    Standpoint from = planning.scope.standpoint();
    String path =
        from.path().stream()
            .filter(schema -> !QualifiedName.isTemporary(schema))
            .map(schema -> '"' + from.shown(schema).replace("\"", "\"\"") + '"')
            .collect(Collectors.joining(","));
    return planning.terms.known("CURRENT_PATH", LiteralBinder.constant(path));
  }

  static Term currentRole(Planning planning) {
    return planning.terms.known(
        "CURRENT_ROLE", LiteralBinder.constant(planning.scope.standpoint().shown(Rights.EVERYONE)));
  }

  static Term currentUser(Planning planning) {
    return planning.terms.known("CURRENT_USER", Profile.currentUser());
  }

  /** A stored function of the same name came first, and so stays. */
  private Term setting() {
    Standpoint from = expressions.names.surroundings().standpoint(planning.scope);
    Predicate<QualifiedName> exists = planning.scope.catalog().routines()::containsKey;
    return call.operandCount() > 0 || exists.test(from.find(List.of(name), exists))
        ? expressions.scalar(name, expressions.bindAll(call.getOperandList()), call, this::stored)
        : planning.terms.known(name, requireNonNull(Standing.function(name)));
  }

  private Term variable(String variable) {
    Map<String, Constant> values =
        expressions.names.surroundings().standpoint(planning.scope).variables();
    return planning.terms.known(
        List.of("@", variable, values == null),
        values == null
            ? Profile.variable(variable)
            : values.getOrDefault(variable, new Constant(DataType.NULL, null)));
  }

  private boolean isBuiltIn() {
    return Functions.exists(name) && !(Functions.yields(name) && isStored());
  }

  private boolean isStored() {
    Catalog catalog = planning.scope.catalog();
    RoutineSpec routine = catalog.routines().get(storedName());
    return routine != null && routine.function();
  }

  /** A view's text names functions from the schema that it was written in. */
  private QualifiedName storedName() {
    return expressions
        .names
        .surroundings()
        .standpoint(planning.scope)
        .find(Syntax.functionName(call), planning.scope.catalog().routines()::containsKey);
  }

  private Term quantified() {
    if (call.operandCount() != 3 || !(call.operand(1) instanceof TextLiteral comparison)) {
      throw notFound();
    }
    String operator = comparison.text() + (name.equals("ANY_OF") ? " ANY" : " ALL");
    return overArray(expressions, call, operator, call.operand(2));
  }

  /** Compares a call's first operand with ANY or ALL of an array's elements. */
  static Term overArray(
      ExpressionBinder expressions, SqlCall call, String operator, SqlNode array) {
    return expressions.scalar(
        operator,
        List.of(expressions.bind(call.operand(0)), expressions.bind(array)),
        call,
        values -> {
          if (array instanceof SqlDynamicParam parameter) {
            expressions.planning.scope.expect(
                parameter.getIndex(), DataType.arrayOf(values.get(0).type()));
          }
          return Functions.call(operator, values);
        });
  }

  private Expr builtIn(List<Expr> arguments) {
    return builtIn(name, arguments);
  }

  private Expr builtIn(String function, List<Expr> arguments) {
    Expr value = expressions.inMode(function, arguments);
    if (value.dependency() == Expr.Dependency.RANDOM) {
      planning.scope.advances(Frame.RANDOM_DRAWS);
      planning.noteChangingRead();
    } else if (function.equals("SECURE_RAND")) {
      planning.noteChangingRead();
    }
    return value;
  }

  private Expr stored(List<Expr> arguments) {
    Standpoint from = expressions.names.surroundings().standpoint(planning.scope);
    Catalog catalog = planning.scope.catalog();
    QualifiedName function = storedName();
    if (catalog.routines().containsKey(function)) {
      from.require(Privilege.EXECUTE, function, catalog);
    }
    Expr value = planning.scope.function(List.of(function.schema(), function.name()), arguments);
    if (value != null) {
      if (value.hasEffect()) {
        planning.noteChangingRead();
      }
      return value;
    } else if (name.equals("PG_CATALOG." + function.name()) && Functions.exists(function.name())) {
      return builtIn(function.name(), arguments);
    }
    throw notFound();
  }

  private DbException notFound() {
    if (Functions.isUnsupported(name)) {
      return Syntax.unsupported(call, "Function " + name);
    }
    Iterable<String> known =
        Iterables.concat(
            Functions.names(),
            Aggregates.names(),
            Iterables.transform(
                planning.scope.catalog().routines().keySet(), QualifiedName::toString));
    return Syntax.error(
        call,
        SqlState.ROUTINE_NOT_FOUND,
        "Function \"" + name + "\" not found" + Spelling.hint(name, known));
  }
}
