package io.dgcc.engine.graph;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ReadyTasksTest {
  private static final int TASKS = 20_000;

  private final ReadyTasks ready = new ReadyTasks(TASKS);

  @Test
  void givesTheLowestFirst() {
    Random random = new Random(1);
    TreeSet<Integer> model = new TreeSet<>();
    for (int step = 0; step < TASKS; step++) {
      int task = random.nextInt(TASKS);
      if (random.nextBoolean() && model.add(task)) {
        ready.add(task);
      } else {
        assertEquals(model.isEmpty() ? ReadyTasks.NONE : model.pollFirst(), ready.take());
      }
      assertEquals(model.isEmpty(), ready.isEmpty());
    }
  }

  @Test
  void losesNoneAndGivesNoneTwiceAmongThreads() {
    List<CompletableFuture<List<Integer>>> threads =
        IntStream.range(0, 3)
            .mapToObj(
                first ->
                    CompletableFuture.supplyAsync(
                        () -> addAndTake(first), task -> new Thread(task).start()))
            .toList();

    assertEquals(
        IntStream.range(0, TASKS).boxed().toList(),
        threads.stream().flatMap(thread -> thread.join().stream()).sorted().toList());
    assertTrue(ready.isEmpty());
  }

  private List<Integer> addAndTake(int first) {
    List<Integer> taken = new ArrayList<>();
    for (int task = first; task < TASKS; task += 3) {
      ready.add(task);
      for (int next = ready.take(); next != ReadyTasks.NONE; next = ready.take()) {
        taken.add(next);
      }
    }
    return taken;
  }
}
