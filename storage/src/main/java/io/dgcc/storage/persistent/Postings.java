package io.dgcc.storage.persistent;

import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** An immutable index of a {@link Register}: for each term, the keys of the values that have it. */
public final class Postings<T extends Comparable<T>, K, V> {
  private record Holder<K>(long place, K key) {}

  private final Function<V, Set<T>> termsOf;
  private final Tree<T, Tree<Long, K>> lists;

  private Postings(Function<V, Set<T>> termsOf, Tree<T, Tree<Long, K>> lists) {
    this.termsOf = termsOf;
    this.lists = lists;
  }

  public static <T extends Comparable<T>, K, V> Postings<T, K, V> by(Function<V, Set<T>> termsOf) {
    return new Postings<>(termsOf, Tree.<T, Tree<Long, K>>empty());
  }

  /** The keys that have a term, under their places in the register. */
  public Tree<Long, K> get(T term) {
    return listIn(lists, term);
  }

  /** The terms from this one on, in order. */
  public Iterable<T> termsFrom(T least) {
    return Iterables.transform(lists.from(least), Map.Entry::getKey);
  }

  /** The index of the register once it has changed in this way. */
  public Postings<T, K, V> after(Register.Changes<K, V> changes) {
    Map<Holder<K>, Set<T>> gone = terms(changes.gone());
    Map<Holder<K>, Set<T>> come = terms(changes.come());
    Tree<T, Tree<Long, K>> next = lists;
    for (Map.Entry<Holder<K>, Set<T>> old : gone.entrySet()) {
      for (T term : Sets.difference(old.getValue(), come.getOrDefault(old.getKey(), Set.of()))) {
        Tree<Long, K> left = listIn(next, term).without(old.getKey().place);
        next = left.size() == 0 ? next.without(term) : next.with(term, left);
      }
    }
    for (Map.Entry<Holder<K>, Set<T>> now : come.entrySet()) {
      for (T term : Sets.difference(now.getValue(), gone.getOrDefault(now.getKey(), Set.of()))) {
        next = next.with(term, listIn(next, term).with(now.getKey().place, now.getKey().key));
      }
    }
    return new Postings<>(termsOf, next);
  }

  private Map<Holder<K>, Set<T>> terms(Iterable<Register.Item<K, V>> items) {
    Map<Holder<K>, Set<T>> terms = new HashMap<>();
    items.forEach(
        item -> terms.put(new Holder<>(item.place(), item.key()), termsOf.apply(item.value())));
    return terms;
  }

  private Tree<Long, K> listIn(Tree<T, Tree<Long, K>> all, T term) {
    Tree<Long, K> list = all.get(term);
    return list != null ? list : Tree.<Long, K>empty();
  }
}
