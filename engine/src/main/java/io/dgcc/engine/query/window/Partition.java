package io.dgcc.engine.query.window;

import io.dgcc.engine.expr.Frame;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The sorted rows of one partition of a window, while one function is computed over them. */
final class Partition {
  final Frame frame;
  final WindowFrame window;
  private final WindowRun run;
  private final int[] rows;
  private final @Nullable Object[] results;

  /** The number of each row's run of peers, and where each run starts; then the size. */
  private final int[] groups;

  private final int[] starts;

  /** Makes one of some rows of a run, and marks for those that are no peers of the row before. */
  Partition(
      WindowRun run,
      int[] rows,
      boolean[] newPeers,
      WindowFrame window,
      @Nullable Object[] results) {
    this.run = run;
    this.frame = run.frame;
    this.rows = rows;
    this.window = window;
    this.results = results;

    groups = new int[rows.length];
    starts = new int[rows.length + 1];
    int count = 0;
    for (int row = 0; row < rows.length; row++) {
      if (row == 0 || newPeers[row]) {
        starts[count++] = row;
      }
      groups[row] = count - 1;
    }
    Arrays.fill(starts, count, starts.length, rows.length);
  }

  int size() {
    return rows.length;
  }

  /** The first row that sorts as equal to this one. */
  int firstPeer(int row) {
    return starts[groups[row]];
  }

  /** The first row that sorts after this one. */
  int peerEnd(int row) {
    return starts[groups[row] + 1];
  }

  /**
   * The first row of the run of peers that lies so many runs on, or else an end of the partition.
   */
  int groupStart(int row, long runs) {
    return starts[(int) Math.max(0, Math.min(groups[row] + runs, rows.length))];
  }

  /** The frame, standing on this row. */
  Frame at(int row) {
    frame.checkAlive();
    run.rows.restore(frame, rows[row]);
    return frame;
  }

  void set(int row, @Nullable Object value) {
    boolean shared = row > 0 && Objects.equals(value, results[rows[row - 1]]);
    if (!shared && !(value instanceof Long)) {
      run.resultMemory.retain(frame, new @Nullable Object[] {value});
    }
    results[rows[row]] = value;
  }
}
