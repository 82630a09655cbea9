package io.dgcc.storage.persistent;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class RegisterTest {
  private static final int TERMS = 12;

  private record Version(
      Register<Integer, Set<Integer>> register,
      Postings<Integer, Integer, Set<Integer>> index,
      Map<Integer, Set<Integer>> model) {}

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5})
  void everyVersionKeepsAgreeingWithItsModel(int seed) {
    Random random = new Random(seed);
    int keys = 3 << (2 * seed - 2);
    List<Version> versions = new ArrayList<>();
    versions.add(new Version(Register.empty(Integer.class), Postings.by(terms -> terms), Map.of()));
    for (int step = 0; step < 400; step++) {
      int last = versions.size() - 1;
      Version old = versions.get(random.nextInt(30) == 0 ? random.nextInt(last + 1) : last);
      Register<Integer, Set<Integer>> register = old.register;
      Map<Integer, Set<Integer>> model = new LinkedHashMap<>(old.model);
      for (int edits = random.nextInt(12); edits > 0; edits--) {
        int key = random.nextInt(keys);
        if (random.nextInt(3) == 0) {
          register = register.without(key);
          model.remove(key);
        } else {
          Set<Integer> terms = random.ints(2, 0, TERMS).boxed().collect(Collectors.toSet());
          register = register.with(key, terms);
          model.put(key, terms);
        }
      }
      versions.add(
          new Version(register, old.index.after(register.changesSince(old.register)), model));
    }
    versions.forEach(version -> check(version, random.nextInt(keys)));
  }

  private static void check(Version version, int key) {
    Map<Integer, Set<Integer>> model = version.model;
    TreeSet<Integer> sorted = new TreeSet<>(model.keySet());
    assertEquals(List.copyOf(model.entrySet()), List.copyOf(version.register.entrySet()));
    assertEquals(model.get(key), version.register.get(key));
    assertEquals(
        List.copyOf(sorted.tailSet(key)), ImmutableList.copyOf(version.register.keysFrom(key)));
    assertEquals(List.copyOf(model.values()), version.register.inOrder(sorted.stream()));
    assertEquals(
        model.values().stream().flatMap(Set::stream).distinct().sorted().toList(),
        ImmutableList.copyOf(version.index.termsFrom(0)));
    int term = key % TERMS;
    assertEquals(
        model.keySet().stream()
            .filter(next -> model.getOrDefault(next, Set.of()).contains(term))
            .toList(),
        ImmutableList.copyOf(version.index.get(term).values()));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, -1, 7919})
  void aChangeTouchesFewKeysWhateverTheOrderOfInsertion(int stride) {
    int[] comparisons = {0};
    record Key(int number, Runnable counter) implements Comparable<Key> {
      @Override
      public int compareTo(Key other) {
        counter.run();
        return Integer.compare(number, other.number);
      }
    }
    Runnable counter = () -> comparisons[0]++;
    Register<Key, String> register = Register.empty(Key.class);
    for (int i = 0; i < 10_000; i++) {
      register = register.with(new Key(Math.floorMod(i * stride, 10_000), counter), "");
    }
    for (int number = 0; number < 10_000; number++) {
      comparisons[0] = 0;
      Key key = new Key(number, counter);
      Register<Key, String> next = register.without(key);
      assertEquals(
          List.of(key), Lists.transform(next.changesSince(register).gone(), Register.Item::key));
      assertTrue(comparisons[0] < 500, comparisons[0] + " comparisons");
      register = next;
    }
  }
}
