package io.dgcc.engine.query.answer;

import io.dgcc.engine.code.Term;
import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.RowBatch;
import io.dgcc.engine.expr.Value;
import io.dgcc.engine.program.Outcome;
import io.dgcc.engine.query.Memory;
import io.dgcc.engine.query.access.Probe;
import io.dgcc.engine.vector.Abandon;
import io.dgcc.engine.vector.ConstantVector;
import io.dgcc.engine.vector.LongVector;
import io.dgcc.engine.vector.Picks;
import io.dgcc.engine.vector.Vector;
import io.dgcc.engine.vector.VectorBuilder;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.Conversions;
import io.dgcc.storage.type.DataType;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** EXISTS, a scalar subquery, or ARRAY of a query. */
public final class ValueSubquery extends Subquery {
  private enum Form {
    EXISTS,
    SCALAR,
    ARRAY
  }

  private final Form form;

  private ValueSubquery(DataType type, Body body, Form form) {
    super(type, body, List.of());
    this.form = form;
  }

  public static Expr exists(Body body) {
    return new ValueSubquery(DataType.BOOLEAN, body, Form.EXISTS);
  }

  /** The first value of the only row; null if there is no row. */
  public static Expr scalar(Body body) {
    return new ValueSubquery(body.values().get(0).type(), body, Form.SCALAR);
  }

  /** The first value of each row. */
  public static Expr array(Body body) {
    return new ValueSubquery(DataType.arrayOf(body.values().get(0).type()), body, Form.ARRAY);
  }

  @Override
  public @Nullable Object eval(Frame frame) {
    return body.cachePlace() == UNCACHED
        ? compute(frame)
        : once(frame, Outcome.class, memory -> new Outcome(compute(frame))).value;
  }

  private record Outcome(@Nullable Object value) {}

  private @Nullable Object compute(Frame frame) {
    return form == Form.EXISTS ? !run(frame, row -> false) : collect(frame);
  }

  @Override
  protected Vector computeAll(RowBatch batch, Frame frame) {
    if (body.cachePlace() != UNCACHED) {
      return new ConstantVector(eval(frame), batch.size());
    } else if (form == Form.ARRAY || !steps.exist()) {
      return super.computeAll(batch, frame);
    }
    RowBatch bound = withOuterValues(batch, frame);
    return form == Form.SCALAR
        ? onlyValues(bound, frame)
        : LongVector.ofTruths(
            steps.get().anyOf(bound, frame, row -> !body.rows().run(row, match -> false)));
  }

  private Vector onlyValues(RowBatch in, Frame frame) {
    VectorBuilder values = new VectorBuilder();
    int[] places = Picks.repeat(-1, in.size());
    steps
        .get()
        .run(
            in.numbered(),
            frame,
            found -> {
              int next = values.size();
              for (int origin : in.originsOf(found)) {
                if (places[origin] >= 0) {
                  throw new Abandon();
                }
                places[origin] = next++;
              }
              values.add(body.values().get(0).evalAll(found, frame));
              return true;
            });
    return values.build().pick(places);
  }

  @Override
  public Value compile(Code code) {
    if (form != Form.SCALAR || !(body.rows() instanceof Probe probe) || !standsAlone()) {
      return super.compile(code);
    }
    Value value = body.values().get(0).compile(code);
    Value none = new Value(code.as(value.scale(), code.nullValue()), value.scale());
    return code.choose(type(), List.of(probe.compileFind(code)), List.of(value, none));
  }

  @Override
  public Term compileTest(Code code) {
    return form == Form.EXISTS && body.rows() instanceof Probe probe && standsAlone()
        ? probe.compileFind(code)
        : super.compileTest(code);
  }

  private boolean standsAlone() {
    return body.cachePlace() == UNCACHED && body.outerValues().isEmpty();
  }

  private @Nullable Object collect(Frame frame) {
    List<@Nullable Object> values = new ArrayList<>(1);
    Memory memory = new Memory();
    try {
      run(
          frame,
          row -> {
            if (form == Form.SCALAR && !values.isEmpty()) {
              throw SqlState.SUBQUERY_HAS_MANY_ROWS.error(
                  "A scalar subquery gives more than one row");
            }
            Object value = body.values().get(0).eval(row);
            values.add(value);
            if (form == Form.ARRAY) {
              Conversions.checkCardinality(values.size());
              memory.retain(row, new @Nullable Object[] {value});
            }
            return true;
          });
    } finally {
      memory.release(frame);
    }
    if (form == Form.ARRAY) {
      return values.toArray();
    }
    return values.isEmpty() ? null : values.get(0);
  }
}
