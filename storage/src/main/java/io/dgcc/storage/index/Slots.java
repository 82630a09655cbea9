package io.dgcc.storage.index;

/** The rows of a search, one at a time. */
public interface Slots {
  /** The next slot, or -1 at the end. */
  int next();

  /**
   * Whether the row that {@link #next} gave has been one version since. If not, whatever was read
   * of it is void, and it will come again if it still belongs.
   */
  default boolean isSteady() {
    return true;
  }
}
