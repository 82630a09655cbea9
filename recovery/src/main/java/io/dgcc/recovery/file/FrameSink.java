package io.dgcc.recovery.file;

import io.dgcc.storage.value.ValueWriter;
import java.io.IOException;

/** Takes frames in order. */
public interface FrameSink {
  /** Takes a frame, whose payload is only lent. */
  void append(int kind, ValueWriter payload) throws IOException;
}
