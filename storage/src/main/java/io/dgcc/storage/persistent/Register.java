package io.dgcc.storage.persistent;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import com.google.common.collect.Iterators;
import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An immutable map that iterates in the order in which its keys were added, and can also be
 * searched in the order of the keys.
 */
public final class Register<K extends Comparable<K>, V> extends AbstractMap<K, V> {
  /** An entry, with a number that is higher than those of the entries added before it. */
  public record Item<K, V>(long place, K key, V value) {}

  /** What differs between two registers. A key whose value was replaced is in both lists. */
  public record Changes<K, V>(List<Item<K, V>> gone, List<Item<K, V>> come) {}

  private final Class<K> keyType;
  private final Tree<K, Item<K, V>> byKey;
  private final Tree<Long, Item<K, V>> byPlace;

  private Register(Class<K> keyType, Tree<K, Item<K, V>> byKey, Tree<Long, Item<K, V>> byPlace) {
    this.keyType = keyType;
    this.byKey = byKey;
    this.byPlace = byPlace;
  }

  public static <K extends Comparable<K>, V> Register<K, V> empty(Class<K> keyType) {
    return new Register<>(keyType, Tree.<K, Item<K, V>>empty(), Tree.<Long, Item<K, V>>empty());
  }

  /** A copy with this entry. A key that is already there keeps its place. */
  public Register<K, V> with(K key, V value) {
    Item<K, V> old = byKey.get(key);
    Long last = byPlace.lastKey();
    Item<K, V> item = new Item<>(old != null ? old.place : last == null ? 0 : last + 1, key, value);
    return new Register<>(keyType, byKey.with(key, item), byPlace.with(item.place, item));
  }

  public Register<K, V> without(K key) {
    Item<K, V> old = byKey.get(key);
    return old == null
        ? this
        : new Register<>(keyType, byKey.without(key), byPlace.without(old.place));
  }

  public Changes<K, V> changesSince(Register<K, V> old) {
    Changes<K, V> changes = new Changes<>(new ArrayList<>(), new ArrayList<>());
    byKey.differences(
        old.byKey,
        key -> {
          Stream.ofNullable(old.byKey.get(key)).forEach(changes.gone::add);
          Stream.ofNullable(byKey.get(key)).forEach(changes.come::add);
        });
    return changes;
  }

  /** The keys from this one on, in their own order. */
  public Iterable<K> keysFrom(K least) {
    return Iterables.transform(byKey.from(least), Map.Entry::getKey);
  }

  /** The values of some of its keys, each once, in the order in which it iterates. */
  public List<V> inOrder(Stream<K> keys) {
    return keys.distinct()
        .map(key -> requireNonNull(byKey.get(key)))
        .sorted(Comparator.comparingLong(Item::place))
        .map(Item::value)
        .toList();
  }

  @Override
  public @Nullable V get(@Nullable Object key) {
    Item<K, V> item = keyType.isInstance(key) ? byKey.get(keyType.cast(key)) : null;
    return item == null ? null : item.value;
  }

  @Override
  public boolean containsKey(@Nullable Object key) {
    return get(key) != null;
  }

  @Override
  public Set<Map.Entry<K, V>> entrySet() {
    return new AbstractSet<>() {
      @Override
      public Iterator<Map.Entry<K, V>> iterator() {
        return Iterators.transform(
            byPlace.values().iterator(), item -> Map.entry(item.key, item.value));
      }

      @Override
      public int size() {
        return byKey.size();
      }
    };
  }
}
