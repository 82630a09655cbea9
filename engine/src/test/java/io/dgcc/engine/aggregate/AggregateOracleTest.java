package io.dgcc.engine.aggregate;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Multimaps;
import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.Variable;
import io.dgcc.engine.function.Oracle;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.TypeKind;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Aggregates over random groups of every type against H2: value, type and SQLSTATE. */
class AggregateOracleTest {
  private static final int GROUPS = Integer.getInteger("cases", 250) / 50;
  private static final List<String> OF_ANY_TYPE =
      List.of("COUNT", "MIN", "MAX", "SUM", "AVG", "ARRAY_AGG", "LISTAGG");
  private static final List<String> OF_NUMBERS =
      List.of(
          "STDDEV_POP",
          "STDDEV",
          "VAR_POP",
          "VARIANCE",
          "MEDIAN",
          "EVERY",
          "BOOL_OR",
          "BIT_AND_AGG",
          "BIT_OR",
          "BIT_XOR_AGG");

  @Test
  void aggregatesAgree() throws Exception {
    Random random = new Random(Long.getLong("seed", 1));
    try (Oracle oracle = new Oracle()) {
      for (List<Oracle.Term> samples :
          Multimaps.asMap(Multimaps.index(oracle.samples(), Oracle.Term::type)).values()) {
        DataType type = samples.get(0).type();
        for (int size = 0; size < GROUPS && type.kind() != TypeKind.NULL; size++) {
          List<Oracle.Term> group =
              random.ints(size % 7, 0, samples.size()).mapToObj(samples::get).toList();
          oracle.execute("DROP TABLE IF EXISTS bag; CREATE TABLE bag(v " + Oracle.sql(type) + ")");
          for (Oracle.Term value : group) {
            oracle.execute("INSERT INTO bag SELECT " + value.sql() + " FROM samples");
          }
          for (String name :
              type.kind().isNumeric() ? Iterables.concat(OF_ANY_TYPE, OF_NUMBERS) : OF_ANY_TYPE) {
            oracle.compare(
                name + "(" + type + " " + Lists.transform(group, Oracle.Term::shown) + ")",
                oracle.h2("SELECT " + name + "(v) FROM bag"),
                oracle.dgcc(() -> fold(name, type, group, oracle.frame())));
          }
        }
      }
      oracle.check();
    }
  }

  private static Expr fold(String name, DataType type, List<Oracle.Term> group, Frame samples) {
    Frame frame = Frame.detached(0, samples.zone(), 0);
    frame.values = new Object[Frame.HIDDEN_VALUES + 1];
    Aggregate aggregate =
        Aggregates.resolve(name, List.of(new Variable(type, Frame.HIDDEN_VALUES, "V")));
    Accumulator accumulator = aggregate.newAccumulator();
    for (Oracle.Term value : group) {
      frame.values[Frame.HIDDEN_VALUES] = value.builder().get().eval(samples);
      accumulator.add(aggregate.argument().eval(frame), frame);
    }
    return new Constant(aggregate.type(), accumulator.result());
  }
}
