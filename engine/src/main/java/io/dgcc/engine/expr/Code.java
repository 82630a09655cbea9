package io.dgcc.engine.expr;

import com.google.common.math.LongMath;
import io.dgcc.engine.code.Assembler;
import io.dgcc.engine.code.Bailout;
import io.dgcc.engine.code.Term;
import io.dgcc.engine.code.Term.Local;
import io.dgcc.engine.code.Unboxed;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The method that is being generated for a statement. Its first parameter is the {@link Frame}.
 *
 * <p>Variables that the code reads live in local variables, unboxed if they are numbers. A node
 * that cannot compile itself is left to the interpreter, and the variables that it uses are copied
 * to the frame and back around it. The statement is compiled twice: first to learn which variables
 * those are.
 */
public final class Code extends Assembler {
  /** Java code that computes a boxed value from others. */
  public interface Function {
    @Nullable Object apply(Frame frame, @Nullable Object[] operands);
  }

  /** The same for one operand, which then needs no array. */
  public interface Unary {
    @Nullable Object apply(@Nullable Object operand, Frame frame);
  }

  private final Usage whole;

  /** For each variable that compiled code reads, its {@link Value#scale}. */
  private final Map<Integer, Integer> scales;

  private final Map<Integer, Value> locals = new HashMap<>();
  private final Map<Integer, Mark> jumps = new HashMap<>();
  private final Mark end = new Mark();
  private final Local outcome;
  private final Term values;
  private Usage statement;

  public final Term frame;
  public final Term rows;
  public final Term slots;

  private Code(Class<?> face, Usage usage, Map<Integer, Integer> scales) {
    super(face);
    this.whole = usage;
    this.statement = usage;
    this.scales = scales;
    frame = parameter(0);
    values = let(field(frame, "values", Object[].class));
    slots = let(field(frame, "slots", int[].class));
    rows = let(call(Frame.class, "rows", frame));
    outcome = let(constant(int.class, 0));
    scales.forEach(
        (place, scale) -> locals.put(place, let(new Value(as(scale, stored(place)), scale))));
  }

  /** An instance of {@code face} that runs what {@code body} writes, unless that is too long. */
  public static <T> T generate(Class<T> face, Usage usage, Consumer<Code> body)
      throws ReflectiveOperationException {
    Map<Integer, Integer> scales = new TreeMap<>();
    body.accept(new Code(face, usage, scales));
    Code code = new Code(face, usage, scales);
    body.accept(code);
    code.place(code.end);
    code.spill(usage.outputs());
    code.exit(code.outcome);
    code.checkLength();
    return face.cast(code.load());
  }

  // Values

  /** The value's term, converted to a {@link Value#scale}. A boxed decimal must have that scale. */
  public Term as(int scale, Value value) {
    if (scale == value.scale()) {
      return value.term();
    } else if (value.scale() == Value.INTEGER && scale == Value.BOXED) {
      return call(Unboxed.class, "toInteger", value.term());
    } else if (scale == Value.BOXED) {
      return call(Unboxed.class, "toDecimal", value.term(), value.scale());
    }
    return scale == Value.INTEGER
        ? call(Unboxed.class, "ofInteger", box(value))
        : call(Unboxed.class, "ofDecimal", box(value), scale);
  }

  public Term box(Value value) {
    return as(Value.BOXED, value);
  }

  /** An expression of an integer type, as a long. */
  public Term integer(Expr expression) {
    return as(Value.INTEGER, expression.compile(this));
  }

  /** A long that must be a value of an integer type. */
  public Value narrow(Term number, DataType type) {
    long most = Long.MAX_VALUE >> (Long.SIZE - type.precision());
    return Value.integer(
        most == Long.MAX_VALUE ? number : call(Unboxed.class, "within", number, ~most, most));
  }

  /** An unboxed decimal's digits at another scale, rounded half up. */
  public Term rescale(Value decimal, int scale) {
    long factor = LongMath.pow(10, Math.abs(scale - decimal.scale()));
    return factor == 1
        ? decimal.term()
        : call(
            Unboxed.class, scale > decimal.scale() ? "multiply" : "round", decimal.term(), factor);
  }

  /** Evaluates a value now, so that it can be used later and more than once. */
  public Value let(Value value) {
    Value kept = holderFor(value);
    set(kept, value);
    return kept;
  }

  /** A local variable for values like this one, which is not evaluated. */
  public Value holderFor(Value value) {
    return new Value(local(Value.classOf(value.scale())), value.scale());
  }

  public void set(Value holder, Value value) {
    set((Local) holder.term(), as(holder.scale(), value));
  }

  public Term isPresent(Value value) {
    return value.scale() == Value.BOXED
        ? call(Objects.class, "nonNull", value.term())
        : call(Unboxed.class, "isNumber", value.term());
  }

  /** The result of the first true test, or else the one result more. */
  public Value choose(DataType type, List<Term> tests, List<Value> results) {
    int first = results.get(0).scale();
    boolean alike = results.stream().allMatch(result -> result.scale() == first);
    int scale = type.kind().isInteger() ? Value.INTEGER : alike ? first : Value.BOXED;
    return new Value(
        first(
            Value.classOf(scale),
            tests,
            results.stream().map(result -> as(scale, result)).toList()),
        scale);
  }

  public Value nullValue() {
    return Value.boxed(constant(Object.class, null));
  }

  public Value apply(Function function, List<Value> operands) {
    return Value.boxed(
        call(
            Function.class,
            "apply",
            function,
            frame,
            array(operands.stream().map(this::box).toList())));
  }

  public Value apply(Unary function, Value operand) {
    return Value.boxed(call(Unary.class, "apply", function, box(operand), frame));
  }

  // Variables

  public Value variable(int place, DataType type) {
    if (place >= Frame.HIDDEN_VALUES && whole.reads().get(place) && !locals.containsKey(place)) {
      scales.put(place, Value.scaleOf(type));
    }
    return current(place);
  }

  /** A variable, wherever it is kept. */
  public Value current(int place) {
    return locals.getOrDefault(place, stored(place));
  }

  private Value stored(int place) {
    return Value.boxed(element(values, place));
  }

  /** Whether nothing reads what is assigned to a variable. */
  public boolean isUnused(int place) {
    return whole.writes().get(place) && !whole.reads().get(place) && !whole.outputs().get(place);
  }

  public void assign(int place, Value value) {
    Value local = locals.get(place);
    if (local != null) {
      set(local, value);
    } else if (isUnused(place)) {
      let(value);
    } else {
      setElement(values, place, box(value));
    }
  }

  /**
   * Writes statements that see these evaluated values at the working places from {@code first} on.
   */
  public void with(int first, List<Value> row, Runnable statements) {
    for (int i = 0; i < row.size(); i++) {
      locals.put(first + i, row.get(i));
    }
    statements.run();
    for (int i = 0; i < row.size(); i++) {
      locals.remove(first + i);
    }
  }

  /** Copies to the frame those of these variables that may have changed. */
  private void spill(BitSet places) {
    places.stream()
        .forEach(
            place -> {
              Value local = locals.get(place);
              if (local != null && (whole.writes().get(place) || !scales.containsKey(place))) {
                setElement(values, place, box(local));
              }
            });
  }

  // What is left to the interpreter

  /** Writes a statement that is inside the present one. */
  public void within(Usage usage, Runnable inner) {
    Usage outer = statement;
    statement = usage;
    inner.run();
    statement = outer;
  }

  /** A call that evaluates an expression in the interpreter. */
  Term interpret(Expr expression, String method) {
    BitSet places = new BitSet();
    Deque<Expr> unvisited = new ArrayDeque<>(List.of(expression));
    while (!unvisited.isEmpty()) {
      Expr next = unvisited.pop();
      if (next instanceof Variable variable) {
        places.set(variable.place());
      } else if (next.dependency() == Expr.Dependency.DATA) {
        // A subquery does not list its variables among its operands.
        places.or(statement.reads());
      }
      next.operands().forEach(unvisited::push);
    }
    return after(() -> spill(places), call(Expr.class, method, expression, frame));
  }

  /** Writes a call that may use and set any variable of the present statement in the frame. */
  public void interpret(Runnable call) {
    BitSet places = (BitSet) statement.reads().clone();
    places.or(statement.writes());
    spill(places);
    call.run();
    statement.writes().stream().forEach(this::reload);
  }

  /** Takes a variable's new value from the frame. */
  public void reload(int place) {
    if (locals.containsKey(place)) {
      assign(place, stored(place));
    }
  }

  /** Writes statements that the interpreter must redo if they fail. */
  public void bailingOut(Runnable statements) {
    translating(DbException.class, statements, failure -> call(Code.class, "bailout", failure));
  }

  /** A timeout would only come again. */
  public static RuntimeException bailout(DbException failure) {
    return failure.is(SqlState.CANCELLED) ? failure : new Bailout();
  }

  // Jumps

  /** Writes statements in which a jump with this outcome goes to their end. */
  public void catching(int jump, Runnable statements) {
    Mark after = new Mark();
    Mark outer = jumps.put(jump, after);
    statements.run();
    jumps.compute(jump, (unused, inner) -> outer);
    place(after);
  }

  /** Jumps to where the outcome is caught, or else ends the method with it. */
  public void jump(int jump) {
    Mark target = jumps.get(jump);
    if (target == null) {
      set(outcome, jump);
    }
    jump(target == null ? end : target);
  }
}
