package io.dgcc.engine.schedule;

import io.dgcc.engine.call.Call;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;

/**
 * The queues of waiting calls, one for each priority. A batch takes the highest first, but a queue
 * that was passed over several times goes to the front, so nobody starves. Its user synchronizes.
 */
final class Initiator {
  private static final int MOST_PASSES = 4;

  private final List<ArrayDeque<Call>> queues = new ArrayList<>();
  private final int[] passes = new int[Session.HIGHEST_PRIORITY + 1];
  private int size;

  Initiator() {
    for (int priority = 0; priority < passes.length; priority++) {
      queues.add(new ArrayDeque<>());
    }
  }

  void add(Call call) {
    queues.get(call.caller().priority()).add(call);
    size++;
  }

  int size() {
    return size;
  }

  /** Takes what is queued, up to the limit. It never waits for more. */
  List<Call> take(int limit) {
    List<Call> batch = new ArrayList<>(Math.min(size, limit));
    int overdue = mostPassed();
    while (passes[overdue] >= MOST_PASSES && move(overdue, batch, limit)) {
      overdue = mostPassed();
    }
    for (int priority = passes.length - 1; priority >= 0; priority--) {
      if (!move(priority, batch, limit) && !queues.get(priority).isEmpty()) {
        passes[priority]++;
      }
    }
    size -= batch.size();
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

  private boolean move(int priority, List<Call> batch, int limit) {
    ArrayDeque<Call> queue = queues.get(priority);
    int count = Math.min(queue.size(), limit - batch.size());
    for (int i = 0; i < count; i++) {
      batch.add(queue.remove());
    }
    if (count > 0) {
      passes[priority] = 0;
    }
    return count > 0;
  }
}
