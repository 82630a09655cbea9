package io.dgcc.engine.function.compare;

import io.dgcc.engine.code.Term;
import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.RowBatch;
import io.dgcc.engine.expr.Value;
import io.dgcc.engine.function.convert.Coercion;
import io.dgcc.engine.vector.BoxedVector;
import io.dgcc.engine.vector.Vector;
import io.dgcc.storage.type.DataType;
import org.jspecify.annotations.Nullable;

/**
 * Compares a subject that is already evaluated with one other operand, in the type in which just
 * those two meet.
 */
public final class Comparand {
  private final DataType subjectType;
  private final boolean convertsSubject;
  private final Comparison.Operator operator;
  private final Expr other;
  private final Comparer comparer;

  public Comparand(Expr subject, Comparison.Operator operator, Expr other) {
    DataType type = Comparer.typeFor(subject, other);
    subjectType = subject.type();
    convertsSubject = !Coercion.keepsValue(subjectType, type);
    this.operator = operator;
    this.other = Coercion.toValuesOf(type, other);
    comparer = new Comparer(type);
  }

  public Expr other() {
    return other;
  }

  public @Nullable Boolean apply(@Nullable Object subject, Frame frame) {
    return comparer.apply(operator, converted(subject, frame), other.eval(frame));
  }

  /** The rows for which {@link #apply} gives true. */
  public int[] select(Vector subject, RowBatch batch, Frame frame) {
    Vector values =
        convertsSubject
            ? BoxedVector.of(batch.size(), row -> converted(subject.get(row), frame))
            : subject;
    return comparer.select(operator, values, other.evalAll(batch, frame));
  }

  /** Code for whether {@link #apply} gives true. */
  public Term compile(Code code, Value subject) {
    Value value = convertsSubject ? code.apply(this::converted, subject) : subject;
    return comparer.compile(code, operator, value, other.compile(code));
  }

  private @Nullable Object converted(@Nullable Object subject, Frame frame) {
    return convertsSubject ? frame.coerce(subject, subjectType, comparer.type()) : subject;
  }
}
