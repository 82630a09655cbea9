package io.dgcc.engine.expr;

import io.dgcc.storage.type.DataType;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The settings of the connection that runs a call, as they are at one moment. */
public record Standing(long id, boolean autoCommit, boolean readCommitted, long lockTimeoutMillis) {
  static final Standing NONE = new Standing(0, true, false, 0);

  /** The function of this name that gives a setting, if there is one. */
  public static @Nullable Expr function(String name) {
    return switch (name) {
      case "SESSION_ID" -> new Read(DataType.INTEGER, now -> now.id & Integer.MAX_VALUE);
      case "AUTOCOMMIT" -> new Read(DataType.BOOLEAN, Standing::autoCommit);
      case "LOCK_TIMEOUT" -> new Read(DataType.INTEGER, Standing::lockTimeoutMillis);
      default -> null;
    };
  }

  private static final class Read extends Expr {
    private final Function<Standing, Object> part;

    Read(DataType type, Function<Standing, Object> part) {
      super(type);
      this.part = part;
    }

    @Override
    public Dependency dependency() {
      return Dependency.DATA;
    }

    @Override
    public Object eval(Frame frame) {
      return part.apply(frame.standing());
    }
  }
}
