package io.dgcc.engine.graph;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;

/**
 * For each conflict key, the vertices that a new one may have to follow: the paper's dominating
 * set.
 *
 * <p>A key has an entry for each {@link Use} that was made of it, with the vertices that made it,
 * latest first. A use that dominates an entry follows its vertices and empties it, which leaves the
 * last writer and the readers since. One that only conflicts has them joined into one vertex first,
 * so edges grow no faster than keys. A key also leaves a use from below on each of its prefixes
 * that some other key of the batch stops at.
 *
 * <p>Keys are known by 32 bits of a hash. Two that collide share a set, which only adds edges.
 */
final class DominatingSets {
  // An entry. Those of one name lie in one run of the table, which has open addressing.
  private static final int NAME = 0;
  private static final int USE = 1;
  private static final int LATEST = 2;
  private static final int OLDER = 3;
  private static final int WORDS = 4;

  private static final int LEAST_ENTRIES = 1 << 8;

  private int[] table = new int[LEAST_ENTRIES * WORDS];
  private int entries;

  /** Pairs of a vertex and the place of the next older pair, or {@link Edges#NONE}. */
  private IntList older = new IntList(0);

  /** Makes the sets ready for another batch, which is probably like the last. */
  void clear() {
    int fitting = Math.max(LEAST_ENTRIES, Integer.highestOneBit(entries) * 4) * WORDS;
    if (table.length > 4 * fitting) {
      table = new int[fitting];
      older = new IntList(0);
    } else {
      Arrays.fill(table, 0);
    }
    entries = 0;
    older.size = 0;
  }

  /** Gives a vertex the edges that one of its keys needs, and records the use. */
  void add(int vertex, int key, Use use, Uses uses, Edges edges) {
    if (use.meetsOwn) {
      addAt(vertex, shortened(uses.name(key, use, use.depth)), use, uses, edges);
    }
    for (long above = use.above; above != 0; above &= above - 1) {
      int name = shortened(uses.name(key, use, Long.numberOfTrailingZeros(above)));
      addAt(vertex, name, requireNonNull(use.fromBelow), uses, edges);
    }
  }

  /** Whether a vertex has already made a use that conflicts with this one. */
  boolean conflictsWithItself(int vertex, int key, Use use, Uses uses) {
    boolean met = hasMet(vertex, shortened(uses.name(key, use, use.depth)), use, uses);
    for (long above = use.above; above != 0 && !met; above &= above - 1) {
      int name = shortened(uses.name(key, use, Long.numberOfTrailingZeros(above)));
      met = hasMet(vertex, name, requireNonNull(use.fromBelow), uses);
    }
    return met;
  }

  private boolean hasMet(int vertex, int name, Use use, Uses uses) {
    for (int at = home(name); table[at + USE] != 0; at = next(at)) {
      if (table[at + NAME] == name
          && table[at + LATEST] == vertex
          && use.conflictsWith(uses.withId(table[at + USE]))) {
        return true;
      }
    }
    return false;
  }

  private void addAt(int vertex, int name, Use use, Uses uses, Edges edges) {
    int own = Edges.NONE;
    int at = home(name);
    for (; table[at + USE] != 0; at = next(at)) {
      if (table[at + NAME] == name) {
        Use earlier = uses.withId(table[at + USE]);
        own = earlier.id == use.id ? at : own;
        if (table[at + LATEST] != Edges.NONE && use.conflictsWith(earlier)) {
          follow(vertex, at, use.dominates(earlier), edges);
        }
      }
    }

    if (own == Edges.NONE) {
      table[at + NAME] = name;
      table[at + USE] = use.id;
      table[at + LATEST] = vertex;
      table[at + OLDER] = Edges.NONE;
      if (++entries * 2 * WORDS > table.length) {
        grow();
      }
    } else if (table[own + LATEST] != vertex) {
      table[own + OLDER] = link(table[own + LATEST], table[own + OLDER]);
      table[own + LATEST] = vertex;
    }
  }

  private void follow(int vertex, int at, boolean dominates, Edges edges) {
    int latest = table[at + LATEST];
    int rest = table[at + OLDER];
    edges.add(latest, vertex);
    if (!dominates && rest != Edges.NONE && older.items[rest + 1] != Edges.NONE) {
      int join = edges.add(Chore.JOIN);
      followAll(join, rest, edges);
      rest = link(join, Edges.NONE);
      table[at + OLDER] = rest;
    }
    followAll(vertex, rest, edges);
    if (dominates) {
      table[at + LATEST] = Edges.NONE;
      table[at + OLDER] = Edges.NONE;
    }
  }

  private void followAll(int vertex, int first, Edges edges) {
    for (int pair = first; pair != Edges.NONE; pair = older.items[pair + 1]) {
      edges.add(older.items[pair], vertex);
    }
  }

  private int link(int vertex, int rest) {
    if (vertex == Edges.NONE) {
      return rest;
    }
    older.add(vertex);
    older.add(rest);
    return older.size - 2;
  }

  private static int shortened(long name) {
    return (int) (name >>> Integer.SIZE);
  }

  private int home(int name) {
    return name * WORDS & (table.length - 1);
  }

  private int next(int at) {
    return (at + WORDS) & (table.length - 1);
  }

  private void grow() {
    int[] old = table;
    table = new int[2 * old.length];
    for (int from = 0; from < old.length; from += WORDS) {
      if (old[from + USE] != 0) {
        int at = home(old[from + NAME]);
        while (table[at + USE] != 0) {
          at = next(at);
        }
        System.arraycopy(old, from, table, at, WORDS);
      }
    }
  }
}
