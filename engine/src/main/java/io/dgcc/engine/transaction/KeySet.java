package io.dgcc.engine.transaction;

import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import com.google.common.collect.TreeRangeSet;
import io.dgcc.storage.table.Index;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;

/** A set of claims. They are sorted only once someone asks, so a lone transaction pays little. */
final class KeySet {
  private static final int MOST_UNSORTED = 4_096;

  private final List<Claim> unsorted = new ArrayList<>();
  private final Map<Index, Shelf> shelves = new HashMap<>();

  private final Set<Index> whole = new HashSet<>();

  void add(Claim claim) {
    if (claim.isAll()) {
      whole.add(claim.index());
    }
    unsorted.add(claim);
    if (unsorted.size() > MOST_UNSORTED) {
      sort();
    }
  }

  /** Takes over the claims of another set. */
  void absorb(KeySet other) {
    for (int i = 0; i < other.unsorted.size(); i++) {
      add(other.unsorted.get(i));
    }
    if (!other.shelves.isEmpty()) {
      whole.addAll(other.whole);
      other.shelves.forEach((index, shelf) -> shelves.merge(index, shelf, Shelf::absorb));
    }
    other.clear();
  }

  boolean isEmpty() {
    return unsorted.isEmpty() && shelves.isEmpty();
  }

  boolean hasAllOf(Index index) {
    return !whole.isEmpty() && whole.contains(index);
  }

  void clear() {
    whole.clear();
    unsorted.clear();
    shelves.clear();
  }

  boolean conflictsWith(Claim claim) {
    sort();
    Shelf shelf = shelves.get(claim.index());
    return shelf != null && shelf.conflictsWith(claim);
  }

  Set<Index> indexes() {
    sort();
    return shelves.keySet();
  }

  private void sort() {
    for (int i = 0; i < unsorted.size(); i++) {
      Claim claim = unsorted.get(i);
      shelves.computeIfAbsent(claim.index(), index -> new Shelf()).add(claim);
    }
    unsorted.clear();
  }

  private record Columns(long reads, long writes) {
    Columns plus(Columns other) {
      return new Columns(reads | other.reads, writes | other.writes);
    }
  }

  /** The claims on one index. */
  private static final class Shelf {
    private final NavigableMap<Claim.Key, Columns> points = new TreeMap<>();
    private final Map<Columns, RangeSet<Claim.Key>> ranges = new HashMap<>();
    private Columns all = new Columns(0, 0);

    void add(Claim claim) {
      Columns columns = new Columns(claim.reads(), claim.writes());
      all = all.plus(columns);
      Claim.Key high = claim.high();
      if (high == null) {
        points.merge(claim.low(), columns, Columns::plus);
      } else {
        rangesOf(columns).add(Range.closedOpen(claim.low(), high));
      }
    }

    private RangeSet<Claim.Key> rangesOf(Columns columns) {
      return ranges.computeIfAbsent(columns, unused -> TreeRangeSet.create());
    }

    Shelf absorb(Shelf other) {
      all = all.plus(other.all);
      other.points.forEach((key, columns) -> points.merge(key, columns, Columns::plus));
      other.ranges.forEach((columns, keys) -> rangesOf(columns).addAll(keys));
      return this;
    }

    boolean conflictsWith(Claim claim) {
      if (!clash(claim, all)) {
        return false;
      }
      Claim.Key low = claim.low();
      Claim.Key high = claim.high();
      for (Map.Entry<Columns, RangeSet<Claim.Key>> held : ranges.entrySet()) {
        RangeSet<Claim.Key> keys = held.getValue();
        if (clash(claim, held.getKey())
            && (high == null ? keys.contains(low) : keys.intersects(Range.closedOpen(low, high)))) {
          return true;
        }
      }
      if (high == null) {
        Columns held = points.get(low);
        return held != null && clash(claim, held);
      }
      return points.subMap(low, high).values().stream().anyMatch(held -> clash(claim, held));
    }

    private static boolean clash(Claim claim, Columns held) {
      return claim.clashesWith(held.reads, held.writes);
    }
  }
}
