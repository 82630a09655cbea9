package io.dgcc.recovery;

import java.nio.file.Path;

/** What keeps a database beyond its process. Any thread but the engine's own may ask. */
public interface Persistence extends AutoCloseable {
  /** Returns once a checkpoint holds every call answered so far. Calls go on meanwhile. */
  void checkpoint();

  /**
   * Writes a copy that opens as a database into an empty or new directory. Calls go on meanwhile.
   */
  void backup(Path target);

  Status status();

  /** Comes once no more calls will, and before the engine closes. It does not fail. */
  @Override
  void close();
}
