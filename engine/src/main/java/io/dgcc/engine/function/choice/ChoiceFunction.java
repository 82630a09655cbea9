package io.dgcc.engine.function.choice;

import io.dgcc.engine.code.Term;
import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.RowBatch;
import io.dgcc.engine.expr.Value;
import io.dgcc.engine.function.apply.Application;
import io.dgcc.engine.function.apply.Builtin;
import io.dgcc.engine.function.apply.Computed;
import io.dgcc.engine.function.compare.Comparer;
import io.dgcc.engine.function.compare.Comparison;
import io.dgcc.engine.function.convert.Coercion;
import io.dgcc.engine.function.logic.IsNull;
import io.dgcc.engine.vector.Picks;
import io.dgcc.engine.vector.Vector;
import io.dgcc.storage.type.DataType;
import java.security.Signature;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The functions that choose among their arguments. */
public enum ChoiceFunction implements Builtin {
  COALESCE(1, Application.MANY, "IFNULL", "NVL", "ISNULL"),
  NULLIF(2, 2),
  NVL2(3, 3),
  CASEWHEN(3, 3),
  DECODE(3, Application.MANY),
  GREATEST(1, Application.MANY),
  LEAST(1, Application.MANY);

  private final Signature signature;

  ChoiceFunction(int least, int most, String... aliases) {
    signature = new Signature(least, most, aliases);
  }

  @Override
  public Signature signature() {
    return signature;
  }

  @Override
  public Expr build(Application call) {
    return switch (this) {
      case COALESCE -> new Coalesce(Application.commonType(call.operands()), call.operands());
      case NULLIF -> nullIf(call);
      case NVL2 ->
          Case.of(call.with(new IsNull(call.operand(0), true), call.operand(1), call.operand(2)));
      case CASEWHEN -> Case.of(call);
      case DECODE -> SimpleCase.of(call, Comparison.Operator.NOT_DISTINCT);
      case GREATEST -> extreme(call, Comparison.Operator.GREATER);
      case LEAST -> extreme(call, Comparison.Operator.LESS);
    };
  }

  private static Expr nullIf(Application call) {
    Comparer comparer = new Comparer(Comparer.typeFor(call.operand(0), call.operand(1)));
    DataType type = comparer.type();
    return call.lenient(
        call.type(0),
        a ->
            a.has(0)
                    && a.has(1)
                    && comparer.isTrue(Comparison.Operator.EQUAL, a.as(0, type), a.as(1, type))
                ? null
                : a.nullable(0));
  }

  private static Expr extreme(Application call, Comparison.Operator better) {
    DataType type = Application.commonType(call.operands());
    Comparer comparer = new Comparer(type);
    Computed.Body body =
        a -> {
          Object best = null;
          for (int i = 0; i < a.size(); i++) {
            Boolean wins =
                (!a.has(i) || best == null)
                    ? Boolean.valueOf(a.has(i))
                    : comparer.apply(better, a.get(i), best);
            if (wins == null) {
              return null;
            }
            best = wins ? a.get(i) : best;
          }
          return best;
        };
    Application results = new Application(call.name(), Coercion.toResults(type, call.operands()));
    return call.inPostgresMode() || call.inLegacyMode()
        ? results.lenient(type, body)
        : results.strict(type, body);
  }

  private static final class Coalesce extends Expr {
    private final Expr[] candidates;

    Coalesce(DataType type, List<Expr> operands) {
      super(type, Coercion.toResults(type, operands));
      candidates = operands().toArray(new Expr[0]);
    }

    @Override
    public @Nullable Object eval(Frame frame) {
      for (Expr candidate : candidates) {
        Object value = candidate.eval(frame);
        if (value != null) {
          return value;
        }
      }
      return null;
    }

    @Override
    protected Vector computeAll(RowBatch batch, Frame frame) {
      Choices choices = new Choices(batch);
      for (int i = 0; i < candidates.length && !choices.left.isEmpty(); i++) {
        Vector values = candidates[i].evalAll(choices.left.batch(), frame);
        int[] present = Picks.where(values.size(), row -> !values.isNull(row));
        if (present.length == batch.size()) {
          return values;
        }
        choices.choose(present, values.pick(present));
      }
      return choices.finish(null, frame);
    }

    @Override
    public Value compile(Code code) {
      List<Term> tests = new ArrayList<>();
      List<Value> results = new ArrayList<>();
      for (int i = 0; i < candidates.length - 1; i++) {
        Value value = candidates[i].compile(code);
        Value kept = code.holderFor(value);
        tests.add(code.after(() -> code.set(kept, value), code.isPresent(kept)));
        results.add(kept);
      }
      results.add(candidates[candidates.length - 1].compile(code));
      return code.choose(type(), tests, results);
    }
  }
}
