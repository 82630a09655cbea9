package io.dgcc.recovery.file;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Gives frames in order. */
public interface FrameSource {
  /** The next frame, or null if no whole one follows. */
  @Nullable Frame next() throws IOException;
}
