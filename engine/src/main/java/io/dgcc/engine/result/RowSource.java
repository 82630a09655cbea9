package io.dgcc.engine.result;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of a large result, which are computed as they are asked for. One thread fetches. */
public interface RowSource extends AutoCloseable {
  /** The next few rows, or none at the end. It throws if the query fails there. */
  List<@Nullable Object[]> fetch();

  /** Sets about how many rows a fetch gives. */
  void fetchSize(int rows);

  /** Stops the query, so that a fetch soon fails. Any thread may ask. */
  void cancel();

  @Override
  void close();
}
