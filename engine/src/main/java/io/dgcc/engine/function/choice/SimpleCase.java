package io.dgcc.engine.function.choice;

import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.RowBatch;
import io.dgcc.engine.expr.Value;
import io.dgcc.engine.function.apply.Application;
import io.dgcc.engine.function.apply.Folding;
import io.dgcc.engine.function.compare.Comparand;
import io.dgcc.engine.function.compare.Comparison;
import io.dgcc.engine.vector.Vector;
import io.dgcc.storage.type.DataType;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A CASE that compares one subject, evaluated once, with each candidate in turn. */
public final class SimpleCase extends Expr {
  private final Expr[] parts;
  private final List<Comparand> probes;

  private SimpleCase(DataType type, List<Expr> parts, List<Comparand> probes) {
    super(type, parts);
    this.parts = parts.toArray(new Expr[0]);
    this.probes = probes;
  }

  public static Expr of(Application call, Comparison.Operator operator) {
    Expr decided =
        Case.decided(
            call.operands().subList(1, call.size()),
            candidate -> Folding.of(Comparison.of(operator, call.operand(0), candidate)));
    if (decided != null) {
      return decided;
    }
    List<Expr> parts = new ArrayList<>(call.operands());
    DataType type = Case.uniteResults(parts.subList(1, parts.size()));
    List<Comparand> probes = new ArrayList<>();
    for (int i = 1; i + 1 < parts.size(); i += 2) {
      Comparand probe = new Comparand(call.operand(0), operator, call.operand(i));
      probes.add(probe);
      parts.set(i, probe.other());
    }
    return new SimpleCase(type, parts, probes);
  }

  @Override
  public @Nullable Object eval(Frame frame) {
    Object subject = parts[0].eval(frame);
    int i = 1;
    for (; i + 1 < parts.length; i += 2) {
      if (Boolean.TRUE.equals(probes.get(i / 2).apply(subject, frame))) {
        return parts[i + 1].eval(frame);
      }
    }
    return i < parts.length ? parts[i].eval(frame) : null;
  }

  @Override
  protected Vector computeAll(RowBatch batch, Frame frame) {
    Vector subject = parts[0].evalAll(batch, frame);
    Choices choices = new Choices(batch);
    for (int i = 1; i + 1 < parts.length && !choices.left.isEmpty(); i += 2) {
      choices.choose(
          probes.get(i / 2).select(subject.pick(choices.left.rows()), choices.left.batch(), frame),
          parts[i + 1],
          frame);
    }
    return choices.finish(parts.length % 2 == 0 ? parts[parts.length - 1] : null, frame);
  }

  @Override
  public Value compile(Code code) {
    Value value = parts[0].compile(code);
    Value subject = code.holderFor(value);
    Value chosen =
        code.choose(
            type(),
            probes.stream().map(probe -> probe.compile(code, subject)).toList(),
            Case.compileResults(code, parts, 1));
    return new Value(code.after(() -> code.set(subject, value), chosen.term()), chosen.scale());
  }
}
