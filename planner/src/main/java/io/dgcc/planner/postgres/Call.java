package io.dgcc.planner.postgres;

import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.Untyped;
import io.dgcc.engine.expr.Variable;
import io.dgcc.engine.function.Functions;
import io.dgcc.engine.function.apply.Application;
import io.dgcc.engine.function.apply.Computed;
import io.dgcc.engine.function.apply.HostDependent;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.planner.scope.Standpoint;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.TypeKind;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A call of a function of {@code PG_CATALOG}, while its node is being built. */
record Call(
    String name,
    List<Expr> arguments,
    Standpoint standpoint,
    Supplier<PgCatalog> catalog,
    BiConsumer<Integer, DataType> expected) {
  int size() {
    return arguments.size();
  }

  Expr argument(int index) {
    return arguments.get(index);
  }

  DataType type(int index) {
    return argument(index).type();
  }

  TypeKind kind(int index) {
    return type(index).kind();
  }

  Inventory inventory() {
    return catalog.get().inventory();
  }

  /** An argument's value if it is a literal, and else null. */
  @Nullable Object literal(int index) {
    return index < size() && Untyped.plain(argument(index)) instanceof Constant constant
        ? constant.value()
        : null;
  }

  Call with(Expr... others) {
    return with(List.of(others));
  }

  Call with(List<Expr> others) {
    return new Call(name, others, standpoint, catalog, expected);
  }

  /** Notes the type that a value should have, if it is a parameter. */
  void expect(Expr value, DataType type) {
    if (Variable.isMarker(value) && type.kind() != TypeKind.NULL) {
      expected.accept(((Variable) value).place() - Frame.HIDDEN_VALUES, type);
    }
  }

  /** This call with its first arguments, as far as it has them, brought to these types. */
  Call taking(DataType... types) {
    List<Expr> converted = new ArrayList<>(arguments);
    for (int i = 0; i < Math.min(types.length, size()); i++) {
      expect(argument(i), types[i]);
      converted.set(i, Casts.coerce(argument(i), types[i]));
    }
    return with(converted);
  }

  /** Expects each parameter and string among the arguments to have the type of the others. */
  Call alike() {
    DataType type =
        arguments.stream()
            .filter(value -> !Variable.isMarker(value) && !(value instanceof Untyped))
            .map(Expr::type)
            .findFirst()
            .orElse(DataType.NULL);
    arguments.forEach(value -> expect(value, type));
    return type.kind() == TypeKind.NULL
        ? this
        : with(arguments.stream().map(value -> Untyped.in(type, value)).toList());
  }

  /** One of dgcc's own operators or functions, of the same arguments. */
  Expr own(String function) {
    return Functions.call(function, arguments);
  }

  /** A node that is null if any argument is. A call that runs one is logged as rows. */
  Expr strict(DataType type, Computed.Body body) {
    return new HostDependent(new Application(name, arguments).strict(type, body));
  }

  /** The same, whose body also sees null arguments. */
  Expr lenient(DataType type, Computed.Body body) {
    return new HostDependent(new Application(name, arguments).lenient(type, body));
  }

  DbException wrongType(int index) {
    return new Application(name, arguments).wrongType(index);
  }
}
