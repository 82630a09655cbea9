package io.dgcc.engine.schedule;

import io.dgcc.engine.call.Parcel;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;

/**
 * The queues of waiting calls, one for each priority. A batch takes the highest first, but a queue
 * that was passed over several times goes to the front, so nobody starves. Its user synchronizes.
 */
final class Initiator {
  private static final int MOST_PASSES = 4;

  private final List<ArrayDeque<Parcel>> queues = new ArrayList<>();
  private final int[] passes = new int[Session.HIGHEST_PRIORITY + 1];
  private int size;
  private int expectedCalls = 2;
  private int expectedBytes;

  Initiator() {
    for (int priority = 0; priority < passes.length; priority++) {
      queues.add(new ArrayDeque<>());
    }
  }

  /**
   * The parcel for one more call of a priority. Once it has the call, say that it was {@link
   * #added}.
   */
  Parcel parcelFor(int priority) {
    Parcel last = queues.get(priority).peekLast();
    if (last != null && last.hasRoom()) {
      return last;
    }
    if (last != null) {
      expect(last);
    }
    Parcel fresh = new Parcel(expectedCalls, expectedBytes);
    queues.get(priority).add(fresh);
    return fresh;
  }

  /** Parcels grow while they fill up, and shrink while workers take them early. */
  private void expect(Parcel last) {
    expectedCalls = 2 * Math.max(1, last.size());
    expectedBytes = last.sizeBytes() + last.sizeBytes() / 8;
  }

  void added() {
    size++;
  }

  int size() {
    return size;
  }

  /** Takes what is queued, up to the limit. It never waits for more. */
  List<Parcel.Part> take(int limit) {
    List<Parcel.Part> batch = new ArrayList<>();
    int left = Math.max(0, size - limit);
    int overdue = mostPassed();
    while (passes[overdue] >= MOST_PASSES && move(overdue, batch, left)) {
      overdue = mostPassed();
    }
    for (int priority = passes.length - 1; priority >= 0; priority--) {
      if (!move(priority, batch, left) && !queues.get(priority).isEmpty()) {
        passes[priority]++;
      }
    }

    return batch;
  }

  /** In any fixed order, a few full queues would be overdue in turn and fill every batch. */
  private int mostPassed() {
    int most = 0;
    for (int priority = 1; priority < passes.length; priority++) {
      most = passes[priority] >= passes[most] ? priority : most;
    }
    return most;
  }

  /**
   * Moves calls of one priority until so many are left in all, and returns whether it moved any.
   */
  private boolean move(int priority, List<Parcel.Part> batch, int left) {
    ArrayDeque<Parcel> queue = queues.get(priority);
    int before = size;
    while (size > left && !queue.isEmpty()) {
      Parcel parcel = queue.element();
      int count = Math.min(parcel.left(), size - left);
      batch.add(parcel.take(count));
      size -= count;
      if (parcel.left() == 0) {
        expect(queue.remove());
      }
    }
    if (size < before) {
      passes[priority] = 0;
    }
    return size < before;
  }
}
