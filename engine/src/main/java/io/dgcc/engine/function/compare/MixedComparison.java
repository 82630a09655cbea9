package io.dgcc.engine.function.compare;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.function.apply.Application;
import io.dgcc.storage.type.DataType;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** IN or BETWEEN where the subject meets the other operands in different types. */
final class MixedComparison extends Expr {
  private final Expr subject;
  private final List<Comparand> probes;
  private final boolean deciding;

  private MixedComparison(Expr subject, List<Comparand> probes, boolean deciding) {
    super(
        DataType.BOOLEAN,
        Stream.concat(Stream.of(subject), probes.stream().map(Comparand::other)).toList());
    this.subject = subject;
    this.probes = probes;
    this.deciding = deciding;
  }

  static Expr in(Application call) {
    Expr subject = call.operand(0);
    return new MixedComparison(
        subject,
        call.operands().stream()
            .skip(1)
            .map(item -> new Comparand(subject, Comparison.Operator.EQUAL, item))
            .toList(),
        true);
  }

  static Expr between(Application call) {
    Expr subject = call.operand(0);
    return new MixedComparison(
        subject,
        List.of(
            new Comparand(subject, Comparison.Operator.GREATER_OR_EQUAL, call.operand(1)),
            new Comparand(subject, Comparison.Operator.LESS_OR_EQUAL, call.operand(2))),
        false);
  }

  @Override
  public @Nullable Object eval(Frame frame) {
    Object value = subject.eval(frame);
    Boolean result = !deciding;
    for (Comparand probe : probes) {
      Boolean truth = probe.apply(value, frame);
      if (truth == null) {
        result = null;
      } else if (truth == deciding) {
        return truth;
      }
    }
    return result;
  }
}
