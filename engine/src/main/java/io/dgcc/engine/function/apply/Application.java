package io.dgcc.engine.function.apply;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Dialect;
import io.dgcc.storage.schema.Semantics;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.TypeKind;
import io.dgcc.storage.type.Types;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** An operator or function with its operands, while its node is being built. */
public record Application(
    String name,
    List<Expr> operands,
    Semantics semantics,
    Dialect.Mode mode,
    @Nullable Builder builder) {
  public static final int MANY = Integer.MAX_VALUE;

  /** For a node that is built from no other function. */
  public Application(String name, List<Expr> operands) {
    this(name, operands, Semantics.CURRENT, Dialect.Mode.REGULAR, null);
  }

  /** Builds the node of any operator or function. */
  public interface Builder {
    Expr build(String upperName, List<Expr> operands);
  }

  /** The node of another operator or function, in whose terms this one is defined. */
  public Expr another(String upperName, Expr... others) {
    return requireNonNull(builder).build(upperName, List.of(others));
  }

  /** Whether it must repeat a result that was corrected since the record was logged. */
  public boolean replaysV1() {
    return semantics == Semantics.V1;
  }

  /** This call, if it has an allowed number of operands. */
  @CanIgnoreReturnValue
  public Application expect(int least, int most) {
    if (size() < least || size() > most) {
      String allowed =
          least == most ? "" + least : most == MANY ? "at least " + least : least + " to " + most;
      throw SqlState.WRONG_PARAMETER_COUNT.error(
          name + " takes " + allowed + " arguments, not " + size());
    }
    return this;
  }

  public boolean inPostgresMode() {
    return mode == Dialect.Mode.POSTGRESQL;
  }

  public boolean inLegacyMode() {
    return mode == Dialect.Mode.LEGACY;
  }

  public boolean inMySqlMode() {
    return mode == Dialect.Mode.MYSQL;
  }

  public int size() {
    return operands.size();
  }

  public Expr operand(int index) {
    return operands.get(index);
  }

  public Expr only() {
    return expect(1, 1).operand(0);
  }

  public DataType type(int index) {
    return operand(index).type();
  }

  public TypeKind kind(int index) {
    return type(index).kind();
  }

  /** The same function of other operands. */
  public Application with(Expr... others) {
    return new Application(name, List.of(others), semantics, mode, builder);
  }

  /** An operand that must be a string literal, such as a unit of time, in upper case. */
  public String word(int index) {
    if (operand(index) instanceof Constant constant && constant.value() instanceof String text) {
      return text.toUpperCase(Locale.ROOT);
    }
    throw SqlState.SYNTAX_ERROR.error(
        "Argument " + (index + 1) + " of " + name + " must be a keyword or a string literal");
  }

  /** An operand that stands for a clause of the syntax. */
  public boolean flag(int index) {
    if (operand(index) instanceof Constant constant && constant.value() instanceof Boolean truth) {
      return truth;
    }
    throw wrongType(index);
  }

  public DbException wrongType(int index) {
    return SqlState.INVALID_VALUE.error(
        "Argument " + (index + 1) + " of " + name + " cannot have type " + type(index));
  }

  /** A node that is null if any operand is. */
  public Expr strict(DataType type, Computed.Body body) {
    return new Computed(this, type, true, Expr.Dependency.NONE, body);
  }

  /** The same, with code of its own unless that is null. */
  public Expr strict(DataType type, Computed.Body body, Computed.@Nullable Shortcut shortcut) {
    return strict(type, body, shortcut, null);
  }

  /** The same, with a way of its own for many rows unless that is null. */
  public Expr strict(
      DataType type,
      Computed.Body body,
      Computed.@Nullable Shortcut shortcut,
      Computed.@Nullable Kernel kernel) {
    return new Computed(this, type, true, Expr.Dependency.NONE, body, shortcut, kernel);
  }

  /** A node whose body also sees null operands. */
  public Expr lenient(DataType type, Computed.Body body) {
    return new Computed(this, type, false, Expr.Dependency.NONE, body);
  }

  /** A node that draws from the call's random stream. */
  public Expr random(DataType type, Computed.Body body) {
    return new Computed(this, type, true, Expr.Dependency.RANDOM, body);
  }

  /** A node that is null because an operand has the NULL type. */
  public Expr alwaysNull(DataType type) {
    return strict(type, arguments -> null);
  }

  /** The type common to some expressions. */
  public static DataType commonType(List<Expr> values) {
    DataType type = DataType.NULL;
    for (Expr value : values) {
      type = Types.common(type, value.type());
    }
    return type;
  }
}
