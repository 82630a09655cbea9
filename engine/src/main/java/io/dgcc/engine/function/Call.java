package io.dgcc.engine.function;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Semantics;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.TypeKind;
import io.dgcc.storage.type.Types;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** An operator or function with its operands, while its node is being built. */
record Call(String name, List<Expr> operands, Semantics semantics) {
  static final int MANY = Integer.MAX_VALUE;

  Call(String name, List<Expr> operands) {
    this(name, operands, Semantics.CURRENT);
  }

  /** Whether it must repeat a result that was corrected since the record was logged. */
  boolean replaysV1() {
    return semantics == Semantics.V1;
  }

  /** This call, if it has an allowed number of operands. */
  @CanIgnoreReturnValue
  Call expect(int least, int most) {
    if (size() < least || size() > most) {
      String allowed =
          least == most ? "" + least : most == MANY ? "at least " + least : least + " to " + most;
      throw SqlState.WRONG_PARAMETER_COUNT.error(
          name + " takes " + allowed + " arguments, not " + size());
    }
    return this;
  }

  int size() {
    return operands.size();
  }

  Expr operand(int index) {
    return operands.get(index);
  }

  Expr only() {
    return expect(1, 1).operand(0);
  }

  DataType type(int index) {
    return operand(index).type();
  }

  TypeKind kind(int index) {
    return type(index).kind();
  }

  /** The same function of other operands. */
  Call with(Expr... others) {
    return new Call(name, List.of(others), semantics);
  }

  /** An operand that must be a string literal, such as a unit of time, in upper case. */
  String word(int index) {
    if (operand(index) instanceof Constant constant && constant.value() instanceof String text) {
      return text.toUpperCase(Locale.ROOT);
    }
    throw SqlState.SYNTAX_ERROR.error(
        "Argument " + (index + 1) + " of " + name + " must be a keyword or a string literal");
  }

  DbException wrongType(int index) {
    return SqlState.INVALID_VALUE.error(
        "Argument " + (index + 1) + " of " + name + " cannot have type " + type(index));
  }

  /** A node that is null if any operand is. */
  Expr strict(DataType type, Computed.Body body) {
    return new Computed(this, type, true, Expr.Dependency.NONE, body);
  }

  /** The same, with code of its own unless that is null. */
  Expr strict(DataType type, Computed.Body body, Computed.@Nullable Shortcut shortcut) {
    return new Computed(this, type, true, Expr.Dependency.NONE, body, shortcut);
  }

  /** A node whose body also sees null operands. */
  Expr lenient(DataType type, Computed.Body body) {
    return new Computed(this, type, false, Expr.Dependency.NONE, body);
  }

  /** A node that draws from the call's random stream. */
  Expr random(DataType type, Computed.Body body) {
    return new Computed(this, type, true, Expr.Dependency.RANDOM, body);
  }

  /** A node that is null because an operand has the NULL type. */
  Expr alwaysNull(DataType type) {
    return strict(type, arguments -> null);
  }

  /** The type common to some expressions. */
  static DataType commonType(List<Expr> values) {
    DataType type = DataType.NULL;
    for (Expr value : values) {
      type = Types.common(type, value.type());
    }
    return type;
  }
}
