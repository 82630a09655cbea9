package io.dgcc.engine.program;

import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.Value;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The part of a program that its arguments determine. Running it unrolls the loops and branches
 * that need no data, and names the call's pieces and their keys.
 */
@SuppressWarnings("ArrayRecordComponent") // Steps are never compared.
public sealed interface BindStep {
  /** Returns {@link Action#NEXT} or a jump. */
  int bind(Binding binding);

  /** Writes a {@link KeyBinder.Walk} of the keys that {@link #bind} gives. */
  void compile(Code code);

  /** An assignment that needs no data. */
  record Compute(int place, Expr value) implements BindStep {
    @Override
    public int bind(Binding binding) {
      Frame frame = binding.frame();
      frame.values[place] = value.eval(frame);
      binding.computed(place);
      return Action.NEXT;
    }

    @Override
    public void compile(Code code) {
      code.assign(place, value.compile(code));
    }
  }

  /** Steps in order, which a jump to {@code label} leaves. */
  record Series(int label, BindStep[] steps) implements BindStep {
    @Override
    public int bind(Binding binding) {
      for (BindStep step : steps) {
        int outcome = step.bind(binding);
        if (outcome != Action.NEXT) {
          return outcome == Action.leave(label) ? Action.NEXT : outcome;
        }
      }
      return Action.NEXT;
    }

    @Override
    public void compile(Code code) {
      code.catching(
          Action.leave(label), () -> Arrays.stream(steps).forEach(step -> step.compile(code)));
    }
  }

  /** The branch of the first true condition, or else the one branch more. */
  record Choice(Expr[] conditions, BindStep[] branches) implements BindStep {
    @Override
    public int bind(Binding binding) {
      int chosen = 0;
      while (chosen < conditions.length && !conditions[chosen].test(binding.frame())) {
        chosen++;
      }
      return branches[chosen].bind(binding);
    }

    @Override
    public void compile(Code code) {
      code.branch(
          Arrays.stream(conditions).map(condition -> condition.compileTest(code)).toList(),
          branch -> branches[branch].compile(code));
    }
  }

  /** Branches that data chooses among. Each starts from the same values of {@code assigned}. */
  record Alternatives(int[] assigned, BindStep[] branches) implements BindStep {
    @Override
    public int bind(Binding binding) {
      @Nullable Object[] values = binding.frame().values;
      @Nullable Object[] before = new Object[assigned.length];
      for (int i = 0; i < before.length; i++) {
        before[i] = values[assigned[i]];
      }
      for (BindStep branch : branches) {
        branch.bind(binding);
        for (int i = 0; i < before.length; i++) {
          values[assigned[i]] = before[i];
        }
      }
      return Action.NEXT;
    }

    @Override
    public void compile(Code code) {
      List<Value> before =
          Arrays.stream(assigned).mapToObj(place -> code.let(code.current(place))).toList();
      for (BindStep branch : branches) {
        branch.compile(code);
        for (int i = 0; i < assigned.length; i++) {
          code.assign(assigned[i], before.get(i));
        }
      }
    }
  }

  /** A loop whose rounds the arguments determine. */
  record Unrolled(int label, @Nullable Expr whilst, BindStep body, @Nullable Expr until)
      implements BindStep {
    @Override
    public int bind(Binding binding) {
      Frame frame = binding.frame();
      while (whilst == null || whilst.test(frame)) {
        binding.round();
        int outcome = body.bind(binding);
        if (outcome != Action.NEXT && outcome != Action.iterate(label)) {
          return outcome == Action.leave(label) ? Action.NEXT : outcome;
        }
        if (until != null && until.test(frame)) {
          break;
        }
      }
      return Action.NEXT;
    }

    @Override
    public void compile(Code code) {
      Loops.compile(
          code,
          label,
          whilst == null ? null : whilst.compileTest(code),
          () -> {
            code.run(KeyBinder.class, "round", code.parameter(1));
            body.compile(code);
          },
          until);
    }
  }

  /** A jump that the arguments determine. */
  record Jump(int outcome) implements BindStep {
    @Override
    public int bind(Binding binding) {
      return outcome;
    }

    @Override
    public void compile(Code code) {
      code.jump(outcome);
    }
  }

  /** The keys of one statement. */
  record Keys(KeyTemplate[] keys) implements BindStep {
    @Override
    public int bind(Binding binding) {
      for (KeyTemplate key : keys) {
        binding.key(key);
      }
      return Action.NEXT;
    }

    @Override
    public void compile(Code code) {
      for (KeyTemplate key : keys) {
        key.compile(code, code.field(code.parameter(1), "keys", BoundKeys.class));
      }
    }
  }

  /** A piece. Only a jump that the arguments determine may leave it. */
  record Piece(PieceTemplate template) implements BindStep {
    @Override
    public int bind(Binding binding) {
      return binding.piece(template);
    }

    @Override
    public void compile(Code code) {
      template.keys().compile(code);
    }
  }
}
