package io.dgcc.engine.write;

import io.dgcc.engine.code.Term;
import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.function.logic.And;
import io.dgcc.engine.function.logic.Or;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.table.Table;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** A CHECK constraint, over the row at its table's slot place. */
public final class CheckRule extends RowRule {
  private final TableSpec.Check declared;
  private final Expr condition;

  public CheckRule(TableSpec.Check declared, Expr condition, int[] columns) {
    super(columns);
    this.declared = declared;
    this.condition = condition;
  }

  @Override
  void verify(Frame frame, Table table, int slot) {
    if (isBroken(frame)) {
      throw violation(Columns.show(frame, table, slot, columns));
    }
  }

  /** Verifies a rule over a row that is not stored. */
  void verify(Frame frame, Table table, IntFunction<@Nullable Object> row) {
    if (isBroken(frame)) {
      throw violation(Columns.show(table, columns, row));
    }
  }

  private boolean isBroken(Frame frame) {
    return evaluate(frame) instanceof Boolean holds && !holds;
  }

  private DbException violation(Columns.Shown row) {
    return SqlState.CHECK_VIOLATED
        .error(
            "Check constraint \"%s\" (%s) is violated by %s"
                .formatted(declared.name(), declared.sql(), row))
        .quoting(row.quotation());
  }

  @Override
  Term compile(Code code) {
    Term.Local holds = code.let(code.constant(boolean.class, false));
    if (testsAsItEvaluates(condition)) {
      code.bailingOut(() -> code.set(holds, condition.compileTest(code)));
    }
    return holds;
  }

  /** A test can pass an OR having skipped an operand that fails. */
  private static boolean testsAsItEvaluates(Expr condition) {
    return condition instanceof And
        ? condition.operands().stream().allMatch(CheckRule::testsAsItEvaluates)
        : !(condition instanceof Or);
  }

  private @Nullable Object evaluate(Frame frame) {
    try {
      return condition.eval(frame);
    } catch (DbException failure) {
      boolean badValue = failure.sqlState().startsWith("22");
      throw badValue
          ? SqlState.CHECK_FAILED.error(
              "Check constraint \""
                  + declared.name()
                  + "\" cannot be evaluated: "
                  + failure.getMessage(),
              failure)
          : failure;
    }
  }
}
