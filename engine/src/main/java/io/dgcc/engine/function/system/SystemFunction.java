package io.dgcc.engine.function.system;

import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.apply.Application;
import io.dgcc.engine.function.apply.Builtin;
import io.dgcc.engine.function.apply.Operands;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.type.DataType;
import java.security.Signature;

/** What H2 tells of itself, as dgcc answers it, and SIGNAL. */
public enum SystemFunction implements Builtin {
  H2VERSION(0, 0),
  VERSION(0, 0),
  LOCK_MODE(0, 0),
  READONLY(0, 0),

  ZERO(0, 0),
  SIGNAL(2, 2);

  /** The version of H2 whose SQL this is. */
  private static final String H2 = "2.5.252";

  /** H2's number for locks on rows. */
  private static final long ROW_LOCKS = 3;

  private final Signature signature;

  SystemFunction(int least, int most) {
    signature = new Signature(least, most);
  }

  @Override
  public Signature signature() {
    return signature;
  }

  @Override
  public Expr build(Application call) {
    return switch (this) {
      case H2VERSION -> new Constant(DataType.VARCHAR, H2);
      case VERSION ->
          new Constant(
              DataType.VARCHAR,
              "PostgreSQL 8.2.23 server protocol using H2 " + H2 + " (2026-09-23)");
      case LOCK_MODE -> new Constant(DataType.INTEGER, ROW_LOCKS);
      case READONLY -> new Constant(DataType.BOOLEAN, false);

      case ZERO -> new Constant(DataType.INTEGER, 0L);
      case SIGNAL -> call.strict(DataType.NULL, SystemFunction::signal);
    };
  }

  private static Object signal(Operands a) {
    if (!a.text(0).matches("(?!00)[0-9A-Z]{5}")) {
      throw a.invalid(0, "five digits or capitals that do not start with 00");
    }
    throw new DbException(a.text(0), a.text(1), null);
  }
}
