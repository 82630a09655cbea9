package io.dgcc.engine.function;

import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.apply.Application;
import io.dgcc.engine.function.apply.Folding;
import io.dgcc.engine.function.array.ArrayOperators;
import io.dgcc.engine.function.array.RowOperators;
import io.dgcc.engine.function.choice.Case;
import io.dgcc.engine.function.choice.SimpleCase;
import io.dgcc.engine.function.compare.Adaptation;
import io.dgcc.engine.function.compare.Between;
import io.dgcc.engine.function.compare.Comparison;
import io.dgcc.engine.function.compare.InList;
import io.dgcc.engine.function.compare.Quantified;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.engine.function.json.JsonOperators;
import io.dgcc.engine.function.logic.And;
import io.dgcc.engine.function.logic.IsNull;
import io.dgcc.engine.function.logic.Not;
import io.dgcc.engine.function.logic.Or;
import io.dgcc.engine.function.number.Arithmetic;
import io.dgcc.engine.function.text.Concatenation;
import io.dgcc.engine.function.text.Like;
import io.dgcc.engine.function.text.RegexFunction;
import io.dgcc.storage.schema.Dialect;
import io.dgcc.storage.schema.Semantics;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.IntervalFields;
import io.dgcc.storage.type.TypeKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Builds the expressions for SQL's operators and functions. */
public final class Functions {
  private Functions() {}

  /**
   * An operator or function applied to operands, any of which may have the NULL type.
   *
   * <ul>
   *   <li>{@code + - * / % ||}, {@code NEGATE}; {@code AND} and {@code OR} of any number; {@code
   *       NOT}
   *   <li>{@code = <> < <= > >=}, alone or followed by {@code ANY} or {@code ALL}, as in {@code "=
   *       ANY"} (value, array); {@code IS [NOT] DISTINCT FROM}; {@code IS [NOT] NULL}, {@code
   *       TRUE}, {@code FALSE} or {@code UNKNOWN}
   *   <li>{@code [NOT] BETWEEN [SYMMETRIC]} (value, low, high); {@code [NOT] IN} (value, items);
   *       {@code [NOT] LIKE} or {@code ILIKE} (value, pattern[, escape]); {@code ~} for REGEXP
   *       (value, pattern[, flags])
   *   <li>{@code CASE} (when, then, ...[, else]); {@code SIMPLE CASE} (subject, when, then, ...[,
   *       else])
   *   <li>{@code ARRAY} (elements); {@code ITEM} (array, index); {@code SET ITEM} (array, index,
   *       element); {@code INTERVAL} (text or number, fields such as {@code 'DAY TO SECOND'})
   *   <li>{@code ROW} (fields); {@code FIELD OF} (value, name); {@code FORMAT JSON}; {@code IS
   *       JSON} (value, shape, unique keys); {@code JSON ARRAY OF} (absent on null, format JSON,
   *       array)
   * </ul>
   */
  public static Expr call(String upperName, List<Expr> operands) {
    return call(upperName, operands, Semantics.CURRENT);
  }

  /** The same, with the results of some version of SQL's meaning. */
  public static Expr call(String upperName, List<Expr> operands, Semantics semantics) {
    return call(upperName, operands, semantics, Dialect.Mode.REGULAR);
  }

  /** The same, in one of H2's modes. */
  public static Expr call(
      String upperName, List<Expr> operands, Semantics semantics, Dialect.Mode mode) {
    return Folding.of(
        build(new Application(upperName, operands, semantics, mode, Functions::call)));
  }

  public static Expr call(String upperName, Expr... operands) {
    return call(upperName, List.of(operands));
  }

  private static Expr build(Application call) {
    String upperName = call.name();
    List<Expr> operands = call.operands();
    return switch (upperName) {
      case "+" -> Arithmetic.of(Arithmetic.Operator.ADD, call);
      case "-" -> Arithmetic.of(Arithmetic.Operator.SUBTRACT, call);
      case "*" -> Arithmetic.of(Arithmetic.Operator.MULTIPLY, call);
      case "/" -> Arithmetic.of(Arithmetic.Operator.DIVIDE, call);
      case "%" -> Arithmetic.remainder(call);
      case "NEGATE" -> Arithmetic.negate(call);
      case "||" -> Concatenation.of(call.expect(2, Application.MANY));
      case "AND" -> new And(conditions(operands));
      case "OR" -> new Or(conditions(operands));
      case "NOT" -> new Not(Casts.condition(call.only()));
      case "IS NULL", "IS NOT NULL" ->
          call.only().type().kind() == TypeKind.ROW
              ? RowOperators.isNull(call, upperName.equals("IS NOT NULL"))
              : new IsNull(call.only(), upperName.equals("IS NOT NULL"));
      case "IS UNKNOWN", "IS NOT UNKNOWN" ->
          new IsNull(Casts.condition(call.only()), upperName.equals("IS NOT UNKNOWN"));
      case "IS TRUE", "IS FALSE" ->
          Comparison.of(
              Comparison.Operator.NOT_DISTINCT, Casts.condition(call.only()), truth(upperName));
      case "IS NOT TRUE", "IS NOT FALSE" ->
          Comparison.of(
              Comparison.Operator.DISTINCT, Casts.condition(call.only()), truth(upperName));
      case "BETWEEN" -> Between.of(Adaptation.of(call.expect(3, 3)));
      case "BETWEEN SYMMETRIC" -> Between.symmetric(Adaptation.of(call.expect(3, 3)));
      case "IN" -> InList.of(Adaptation.of(call.expect(1, Application.MANY)));
      case "LIKE", "ILIKE" -> Like.of(call.expect(2, 3));
      case "~" -> PortableFunctions.build(RegexFunction.REGEXP_LIKE, call.expect(2, 3));
      case "NOT BETWEEN", "NOT BETWEEN SYMMETRIC", "NOT IN", "NOT LIKE", "NOT ILIKE" ->
          new Not(call(upperName.substring("NOT ".length()), operands));
      case "CASE" -> Case.of(call.expect(2, Application.MANY));
      case "SIMPLE CASE" ->
          SimpleCase.of(call.expect(3, Application.MANY), Comparison.Operator.EQUAL);
      case "ARRAY" -> ArrayOperators.construct(call);
      case "ITEM" -> ArrayOperators.item(call.expect(2, 2));
      case "ROW" -> RowOperators.construct(call);
      case "FIELD OF" ->
          call.expect(2, 2).kind(0) == TypeKind.ROW
              ? RowOperators.named(call)
              : JsonOperators.member(call);
      case "FORMAT JSON" -> JsonOperators.parsed(call.only());
      case "IS JSON" -> JsonOperators.test(call.expect(3, 3));
      case "JSON ARRAY OF" -> JsonOperators.ofArray(call.expect(3, 3));
      case "SET ITEM" -> ArrayOperators.withItem(call.expect(3, 3));
      case "INTERVAL" ->
          Casts.cast(
              call.expect(2, 2).operand(0), DataType.interval(IntervalFields.named(call.word(1))));
      default -> comparisonOrFunction(call);
    };
  }

  private static Expr comparisonOrFunction(Application call) {
    String name = call.name();
    boolean all = name.endsWith(" ALL");
    boolean quantified = all || name.endsWith(" ANY") || name.endsWith(" SOME");
    Comparison.Operator operator =
        Comparison.Operator.spelled(quantified ? name.substring(0, name.lastIndexOf(' ')) : name);
    if (operator == null) {
      return Library.build(call);
    }
    call.expect(2, 2);
    Application sides = quantified ? Adaptation.ofElements(call) : Adaptation.of(call, operator);
    return quantified
        ? Quantified.of(operator, all, sides.operand(0), sides.operand(1))
        : Comparison.of(operator, sides.operand(0), sides.operand(1));
  }

  private static Expr truth(String test) {
    return new Constant(DataType.BOOLEAN, test.endsWith("TRUE"));
  }

  private static List<Expr> conditions(List<Expr> operands) {
    List<Expr> conditions = new ArrayList<>();
    for (Expr operand : operands) {
      conditions.add(Casts.condition(operand));
    }
    return conditions;
  }

  /** Whether a built-in scalar function has this name. */
  public static boolean exists(String upperName) {
    return names().contains(upperName);
  }

  /**
   * Whether a stored function of this name is called in its place, since the first release had no
   * such built-in one.
   */
  public static boolean yields(String upperName) {
    return Library.yields(upperName);
  }

  /** Whether this names a function of H2's that is not built in, as opposed to a misspelling. */
  public static boolean isUnsupported(String upperName) {
    return Library.isUnsupported(upperName);
  }

  /** The names of the built-in scalar functions, in order. */
  public static Set<String> names() {
    return Library.names();
  }
}
