package io.dgcc.server.format;

import io.dgcc.server.message.Replies;
import org.jspecify.annotations.Nullable;

/** Writes each row of a result as one message. */
public interface RowWriter {
  void write(@Nullable Object[] row, Replies out);
}
