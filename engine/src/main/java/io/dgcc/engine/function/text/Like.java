package io.dgcc.engine.function.text;

import com.google.common.base.CharMatcher;
import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.RowBatch;
import io.dgcc.engine.expr.Variable;
import io.dgcc.engine.function.apply.Application;
import io.dgcc.engine.function.compare.Comparison;
import io.dgcc.engine.function.convert.Coercion;
import io.dgcc.engine.vector.LongVector;
import io.dgcc.engine.vector.Vector;
import io.dgcc.storage.row.TextSlice;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.TypeKind;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * LIKE and ILIKE. The escape character is a backslash unless another, or none, is given. A literal
 * pattern without wildcards is compared with a CHAR as by {@code =}, which ignores padding.
 */
public final class Like extends Expr {
  private static final CharMatcher SPECIAL = CharMatcher.anyOf("%_\\");

  private final Expr value;
  private final Expr pattern;
  private final Expr escape;
  private final boolean ignoresCase;

  /** The pattern last used. Threads may race on it, since it is immutable and only saves work. */
  private @Nullable LikePattern recent;

  private Like(Expr value, Expr pattern, Expr escape, boolean ignoresCase) {
    super(DataType.BOOLEAN, value, pattern, escape);
    this.value = value;
    this.pattern = pattern;
    this.escape = escape;
    this.ignoresCase = ignoresCase;
  }

  public static Expr of(Application call) {
    List<Expr> texts = Coercion.toValuesOf(DataType.VARCHAR, call.operands());
    Expr escape = texts.size() > 2 ? texts.get(2) : new Constant(DataType.VARCHAR, "\\");
    Like like =
        new Like(
            texts.get(0),
            texts.get(1),
            escape,
            call.name().equals("ILIKE") || call.kind(0) == TypeKind.VARCHAR_IGNORECASE);
    if (call.kind(0) != TypeKind.CHAR || !call.name().equals("LIKE") || call.size() > 2) {
      return like;
    }
    // As in H2, a given pattern with no wildcard ignores a CHAR's padding.
    Expr pattern = texts.get(1);
    if (pattern instanceof Constant constant) {
      return constant.value() instanceof String text && SPECIAL.matchesNoneOf(text)
          ? Comparison.of(Comparison.Operator.EQUAL, call.operand(0), constant)
          : like;
    } else if (!Variable.isMarker(call.operand(1))) {
      return like;
    }
    Expr plain =
        new Application("LIKE", List.of(pattern))
            .strict(DataType.BOOLEAN, a -> SPECIAL.matchesNoneOf((String) a.get(0)));
    return call.another(
        "CASE", plain, Comparison.of(Comparison.Operator.EQUAL, call.operand(0), pattern), like);
  }

  public Expr value() {
    return value;
  }

  public boolean ignoresCase() {
    return ignoresCase;
  }

  /**
   * What every matching value starts with, in any case if case is ignored: null if the pattern is
   * null, and empty if it starts with a wildcard. It is a {@link Constant} if the pattern is.
   */
  public Expr prefix() {
    if (pattern instanceof Constant text && escape instanceof Constant mark) {
      return new Constant(DataType.VARCHAR, prefix(text.value(), mark.value()));
    }
    return new Application("LIKE", List.of(pattern, escape))
        .strict(DataType.VARCHAR, a -> prefix(a.get(0), a.get(1)));
  }

  private @Nullable String prefix(@Nullable Object text, @Nullable Object mark) {
    return text == null || mark == null ? null : compile((String) text, (String) mark).prefix();
  }

  @Override
  public @Nullable Object eval(Frame frame) {
    return value.eval(frame) instanceof String subject
            && pattern.eval(frame) instanceof String text
            && escape.eval(frame) instanceof String mark
        ? compile(text, mark).matches(subject, frame)
        : null;
  }

  @Override
  protected Vector computeAll(RowBatch batch, Frame frame) {
    Vector subjects = value.evalAll(batch, frame);
    if (!pattern.isInvariant()
        || !escape.isInvariant()
        || !(pattern.eval(frame) instanceof String text)
        || !(escape.eval(frame) instanceof String mark)) {
      return super.computeAll(batch, frame);
    }
    LikePattern compiled = compile(text, mark);
    BytePattern bytes = compiled.forBytes();
    TextSlice slice = new TextSlice();
    long[] truths = new long[batch.size()];
    for (int row = 0; row < truths.length; row++) {
      if (bytes != null && subjects.show(row, slice)) {
        truths[row] = bytes.matches(slice, frame) ? 1 : 0;
      } else {
        Boolean truth =
            subjects.get(row) instanceof String subject ? compiled.matches(subject, frame) : null;
        truths[row] = truth == null ? LongVector.NULL : truth ? 1 : 0;
      }
    }
    return LongVector.ofTruths(truths);
  }

  private LikePattern compile(String text, String mark) {
    LikePattern compiled = recent;
    if (compiled == null || !compiled.isFor(text, mark)) {
      compiled = new LikePattern(text, mark, ignoresCase);
      recent = compiled;
    }
    return compiled;
  }
}
