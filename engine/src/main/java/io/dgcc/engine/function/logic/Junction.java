package io.dgcc.engine.function.logic;

import io.dgcc.engine.code.Assembler;
import io.dgcc.engine.code.Term;
import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.RowBatch;
import io.dgcc.engine.expr.Undecided;
import io.dgcc.engine.vector.LongVector;
import io.dgcc.engine.vector.Picks;
import io.dgcc.engine.vector.Vector;
import io.dgcc.storage.type.DataType;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** AND or OR: it evaluates its operands in order, until one has the truth value that decides. */
abstract class Junction extends Expr {
  private final Expr[] terms;
  private final boolean deciding;

  Junction(List<Expr> terms, boolean deciding) {
    super(DataType.BOOLEAN, terms);
    this.terms = terms.toArray(new Expr[0]);
    this.deciding = deciding;
  }

  @Override
  public final @Nullable Object eval(Frame frame) {
    boolean unknown = false;
    for (Expr term : terms) {
      Boolean truth = (Boolean) term.eval(frame);
      if (truth == null) {
        unknown = true;
      } else if (truth == deciding) {
        return truth;
      }
    }
    return unknown ? null : !deciding;
  }

  @Override
  public final boolean test(Frame frame) {
    for (Expr term : terms) {
      if (term.test(frame) == deciding) {
        return deciding;
      }
    }
    return !deciding;
  }

  @Override
  public final Term compileTest(Code code) {
    return code.block(
        boolean.class,
        () -> {
          Term.Local truth = code.let(code.constant(boolean.class, deciding));
          Assembler.Mark end = new Assembler.Mark();
          for (Expr term : terms) {
            code.jumpIf(deciding, term.compileTest(code), end);
          }
          code.set(truth, !deciding);
          code.place(end);
          return truth;
        });
  }

  @Override
  protected final Vector computeAll(RowBatch batch, Frame frame) {
    int decisive = deciding ? 1 : 0;
    long[] truths = new long[batch.size()];
    Arrays.fill(truths, 1 - decisive);
    Undecided left = new Undecided(batch);
    for (int i = 0; i < terms.length && !left.isEmpty(); i++) {
      long[] given = terms[i].evalAll(left.batch(), frame).truths();
      int[] rows = left.rows();
      for (int row = 0; row < rows.length; row++) {
        if (given[row] != 1 - decisive) {
          truths[rows[row]] = given[row];
        }
      }
      left.drop(Picks.withTruth(given, rows.length, decisive));
    }
    return LongVector.ofTruths(truths);
  }

  @Override
  public final int[] select(RowBatch batch, Frame frame) {
    Undecided left = new Undecided(batch);
    for (int i = 0; i < terms.length && !left.isEmpty(); i++) {
      int[] passed = terms[i].select(left.batch(), frame);
      if (deciding) {
        left.drop(passed);
      } else {
        left.keep(passed);
      }
    }
    return deciding ? Picks.others(left.rows(), batch.size()) : left.rows();
  }
}
