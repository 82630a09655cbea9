package io.dgcc.server.backend;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.engine.call.Haste;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.server.format.Decoder;
import io.dgcc.storage.type.DataType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A statement that has been read, for one connection. Each method may stop for {@link Haste} before
 * it has any effect.
 */
public interface Operation {
  /**
   * Begins to run it.
   *
   * @param alone whether no other statement follows in its transaction, unless one is open
   */
  Task begin(@Nullable Object[] arguments, boolean alone);

  /** The types that its parameters should have, as far as that is known. */
  default List<DataType> parameterTypes() {
    return List.of();
  }

  /** Checks it against the catalogue, and gives the columns of its rows if it has any. */
  @CanIgnoreReturnValue
  default @Nullable List<ResultColumn> columns(List<Decoder> parameters) {
    return null;
  }

  /**
   * Whether it may give {@link Result#sets} in place of those. It is asked after {@link #columns}.
   */
  default boolean hasLateColumns() {
    return false;
  }

  /** Whether it may begin while earlier calls are in {@link Flight}. */
  default boolean mayFollow() {
    return false;
  }
}
