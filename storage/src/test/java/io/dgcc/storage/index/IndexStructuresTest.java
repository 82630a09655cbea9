package io.dgcc.storage.index;

import static org.junit.jupiter.api.Assertions.*;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.storage.row.MemoryBudget;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.value.KeyBuffer;
import io.dgcc.storage.value.ValueHash;
import java.util.List;
import java.util.NavigableSet;
import java.util.Random;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each writer owns the keys of one remainder, and keeps its own model of them. */
class IndexStructuresTest {
  private static final int WRITERS = 3;
  private static final int KEYS = 30_000;

  private final MemoryBudget budget = new MemoryBudget();
  private final HashedTree tree = new HashedTree(budget, IndexStructuresTest::hash, slot -> true);

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void concurrentWritersOfDistinctKeysSeeTheirOwn(int seed) {
    List<CompletableFuture<NavigableSet<Integer>>> writers =
        IntStream.range(0, WRITERS)
            .mapToObj(
                writer ->
                    CompletableFuture.supplyAsync(
                        () -> churn(writer, new Random(seed * 10L + writer)),
                        task -> new Thread(task).start()))
            .toList();
    NavigableSet<Integer> all = new TreeSet<>();
    writers.forEach(writer -> all.addAll(writer.join()));
    assertEquals(List.copyOf(all), scan(0, KEYS, false));
    assertEquals(all.size(), tree.size());
    assertEquals(all.size(), tree.points().size());
    assertEquals(tree.sizeBytes(), budget.usedBytes());

    all.forEach(this::remove);
    assertEquals(List.of(), scan(0, KEYS, true));
    assertTrue(tree.sizeBytes() - tree.points().sizeBytes() < 4_000, "only the root is left");
  }

  private NavigableSet<Integer> churn(int writer, Random random) {
    NavigableSet<Integer> model = new TreeSet<>();
    for (int round = 0; round < 300; round++) {
      boolean adding = random.nextInt(100) < (round / 75 % 2 == 0 ? 80 : 20);
      int step = random.nextInt(3) == 0 ? random.nextInt(KEYS) : random.nextBoolean() ? 1 : -1;
      int start = random.nextInt(KEYS);
      for (int i = random.nextInt(600); i > 0; i--) {
        int key = Math.floorMod(start - i * step, KEYS / WRITERS) * WRITERS + writer;
        // Look-ups start late and rare, so that writes meet a hash table that is partly built.
        if (tree.points() != null || (round > 40 && i % 50 == 0)) {
          assertEquals(model.contains(key) ? key : -1, find(key));
        }
        if (adding) {
          boolean fresh = model.add(key);
          assertEquals(fresh, tree.add(key(key), key));

        } else if (model.remove(key)) {
          remove(key);
        }
      }
      int end = start + random.nextInt(2_000);
      boolean backwards = random.nextBoolean();
      NavigableSet<Integer> range = model.subSet(start, true, end, false);
      assertEquals(
          List.copyOf(backwards ? range.descendingSet() : range),
          scan(start, end, backwards).stream().filter(key -> key % WRITERS == writer).toList());
    }
    return model;
  }

  private void remove(int key) {
    tree.remove(key(key));
  }

  private int find(int key) {
    HashIndex points = tree.points();
    return points == null
        ? tree.search(key(key))
        : points.find(hash(key), (slot, values, offset) -> slot == key, new Object[0], 0);
  }

  private List<Integer> scan(int from, int to, boolean backwards) {
    Cursor cursor = new Cursor(tree, key(from), key(to), backwards);
    return IntStream.generate(cursor::next).takeWhile(slot -> slot >= 0).boxed().toList();
  }

  /** Neighbours share a hash, so that the matcher has work to do. */
  private static long hash(int key) {
    return ValueHash.extend(0, key / 4);
  }

  private static KeyBuffer key(int number) {
    KeyBuffer key = new KeyBuffer();
    key.append((long) number, DataType.BIGINT, false);
    key.append("x".repeat(number % 13), DataType.VARCHAR, false);
    return key;
  }
}
