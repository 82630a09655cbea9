package io.dgcc.storage.row;

import org.jspecify.annotations.Nullable;

/** The values of one version of a row, hidden columns included. */
public interface Row {
  @Nullable Object get(int column);
}
