package io.dgcc.engine.expr;

import com.google.common.collect.ImmutableMap;
import io.dgcc.storage.type.DataType;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * What SQL can read of the connection that runs it. No log holds it.
 *
 * @param user the name that it gave or logged in with, in the case in which it sees names
 * @param login the user whose privileges hold it; null for an embedded connection
 * @param variables its {@code @} variables
 * @param attachment what a server keeps of it, for the functions of its protocol
 */
public record Profile(
    String user,
    @Nullable String login,
    ImmutableMap<String, Constant> variables,
    @Nullable Object attachment) {
  public static final Profile NONE = new Profile("", null, ImmutableMap.of(), null);

  /** {@code CURRENT_USER}. */
  public static Expr currentUser() {
    return new Read((profile, frame) -> profile.user);
  }

  /** A variable as text, for SQL that is planned before any variable's type is known. */
  public static Expr variable(String name) {
    return new Read(
        (profile, frame) -> {
          Constant value = profile.variables.get(name);
          return value == null
              ? null
              : frame.coerce(value.eval(frame), value.type(), DataType.VARCHAR);
        });
  }

  private static final class Read extends Expr {
    private final BiFunction<Profile, Frame, @Nullable Object> part;

    Read(BiFunction<Profile, Frame, @Nullable Object> part) {
      super(DataType.VARCHAR);
      this.part = part;
    }

    @Override
    public @Nullable Object eval(Frame frame) {
      return part.apply(frame.profile(), frame);
    }
  }
}
