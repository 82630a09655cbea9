package io.dgcc.engine.query.batch;

import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.RowBatch;
import io.dgcc.engine.vector.Picks;
import java.util.Arrays;

/** Collects what a join finds for the rows of a batch, as numbers, and hands it on in batches. */
public final class Pairs {
  /** Takes for each pair its row of the batch, and its number. Returns whether to go on. */
  public interface Taker {
    boolean accept(int[] rows, int[] numbers);
  }

  /** Writes numbers from one place up to another, and returns where it stopped. */
  public interface Source {
    int fill(int[] numbers, int from, int to);
  }

  private static final int FIRST_ROOM = 64;

  private final Frame frame;
  private final Taker taker;
  private int limit;
  private int[] rows;
  private int[] numbers;
  private int count;

  public Pairs(RowBatch in, Frame frame, Taker taker) {
    this.frame = frame;
    this.taker = taker;
    limit = frame.ahead().nextBatchRows();
    rows = new int[Math.min(limit, Math.max(FIRST_ROOM, in.size()))];
    numbers = new int[rows.length];
  }

  /** Returns whether to go on, as the other methods do. */
  public boolean add(int row, int number) {
    rows[count] = row;
    numbers[count++] = number;
    return count < rows.length || makeRoom();
  }

  /** Adds all the numbers, and {@link #finish}es. */
  public boolean finishWith(int row, int[] all) {
    for (int number : all) {
      if (!add(row, number)) {
        return false;
      }
    }
    return finish();
  }

  /** Adds numbers until the source stops short. */
  public boolean addAll(int row, Source source) {
    while (true) {
      int end = source.fill(numbers, count, numbers.length);
      Arrays.fill(rows, count, end, row);
      count = end;
      if (count < rows.length) {
        return true;
      }
      if (!makeRoom()) {
        return false;
      }
    }
  }

  private boolean makeRoom() {
    if (count < limit) {
      rows = Arrays.copyOf(rows, Math.min(limit, 4 * count));
      numbers = Arrays.copyOf(numbers, rows.length);
      return true;
    } else if (!finish()) {
      return false;
    }
    limit = frame.ahead().nextBatchRows();
    rows = new int[limit];
    numbers = new int[limit];
    count = 0;
    return true;
  }

  /** Hands on what is left. */
  public boolean finish() {
    frame.countWork(count);
    frame.checkAlive(count);
    return count == 0 || taker.accept(Picks.cut(rows, count), Picks.cut(numbers, count));
  }
}
