package io.dgcc.engine.function.apply;

import com.google.common.collect.ImmutableList;
import com.google.errorprone.annotations.Immutable;
import io.dgcc.engine.expr.Expr;

/** A function that SQL calls by name. Each family of them is an enum. */
public interface Builtin {
  /** How many arguments a function takes, and its other names. */
  @Immutable
  record Signature(int least, int most, ImmutableList<String> aliases) {
    public Signature(int least, int most, String... aliases) {
      this(least, most, ImmutableList.copyOf(aliases));
    }
  }

  String name();

  Signature signature();

  /** The node for a call that has an allowed number of arguments. */
  Expr build(Application call);
}
