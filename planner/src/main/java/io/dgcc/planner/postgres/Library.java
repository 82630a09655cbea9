package io.dgcc.planner.postgres;

import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableMap;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.apply.Application;
import java.util.function.Function;

/** The functions by name, while each family adds its own. */
final class Library {
  /**
   * One function.
   *
   * @param internal whether only the dialect writes it, so that it hides no function of a user's
   */
  record Entry(int least, int most, boolean internal, Function<Call, Expr> builder) {}

  static final int MANY = Application.MANY;

  final ImmutableMap.Builder<String, Entry> entries = ImmutableMap.builder();

  /** Adds a function under each of some names, which have spaces between them. */
  void add(String names, int least, int most, Function<Call, Expr> builder) {
    Splitter.on(' ')
        .split(names)
        .forEach(name -> entries.put(name, new Entry(least, most, false, builder)));
  }

  void addInternal(String name, int least, int most, Function<Call, Expr> builder) {
    entries.put(name, new Entry(least, most, true, builder));
  }
}
