package io.dgcc.planner.query.bind;

import io.dgcc.engine.result.ResultColumn;
import io.dgcc.planner.query.algebra.Term;
import java.util.function.Supplier;

/** A column that a name can reach. Asking for its term counts as reading it. */
record NamedColumn(ResultColumn description, Supplier<Term> term, boolean visible) {
  NamedColumn(ResultColumn description, Supplier<Term> term) {
    this(description, term, true);
  }

  String name() {
    return description.label();
  }

  static ResultColumn relabel(ResultColumn column, String label) {
    String name = column.table() == null ? label : column.name();
    return new ResultColumn(
        label, name, column.table(), column.type(), column.nullable(), column.identity());
  }
}
