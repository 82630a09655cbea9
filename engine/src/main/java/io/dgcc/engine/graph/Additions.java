package io.dgcc.engine.graph;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.program.Interruption;
import io.dgcc.storage.table.AccessGuard;
import io.dgcc.storage.table.HotSums;
import io.dgcc.storage.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Decides which additions go to {@link HotSums}, and where each sum is folded into its row.
 *
 * <p>A row's first few additions in a batch are ordinary writes, since most rows get no more. Later
 * ones open a sum, and have no edges among them. Any other use of the columns closes the sum: a
 * {@link Chore.Fold} then follows the additions and stands for them as a writer. So five additions,
 * a read and two more additions become:
 *
 * <pre>
 *                          ┌ add ┐                 ┌ add ┐
 * write ─ write ─ write ───┤     ├── fold ─ read ──┤     ├── fold
 *                          └ add ┘                 └ add ┘
 * </pre>
 */
final class Additions {
  private static final int ORDINARY = 3;

  /** Columns of one table that are summed together, and their open sums by the names of rows. */
  static final class Family {
    private final long columns;
    private final Use fold;

    /** It conflicts with any use of the columns but an addition. */
    private final Use probe;

    private final Map<Long, Sum> open = new LinkedHashMap<>();

    private Family(long columns, Use.Resource resource, int depth, Uses uses) {
      this.columns = columns;
      fold = uses.add(resource, depth, AccessGuard.EXISTENCE, columns, 0);
      probe = uses.add(resource, depth, 0, 0, columns);
    }
  }

  private static final class Sum {
    final int number;

    /** One of the keys that name the row. */
    final int key;

    int lastPiece;

    Sum(int number, int key) {
      this.number = number;
      this.key = key;
    }
  }

  private final Pieces pieces;
  private final Uses uses;
  private final DominatingSets sets;
  private final Edges edges;

  /** How often rows were added to. Those that share a place only seem hotter. */
  private final byte[] heat;

  int count;

  /** Piece {@code p} has the sums that are listed from {@code starts[p]} on. */
  final int[] starts;

  long[] listed = {};
  private int listedSize;

  Additions(Pieces pieces, Uses uses, DominatingSets sets, Edges edges) {
    this.pieces = pieces;
    this.uses = uses;
    this.sets = sets;
    this.edges = edges;
    heat = new byte[4 * Integer.highestOneBit(pieces.keys.size() + 1)];
    starts = new int[pieces.size + 1];
  }

  /** Sorts a table's additions into families. Returns the uses that summing them will make. */
  List<Use> prepare(Use.Resource resource) {
    List<Use> adders = resource.uses.stream().filter(use -> use.summed != null).toList();
    long added = adders.stream().mapToLong(use -> use.writes).reduce(0, (a, b) -> a | b);
    List<Use> made = new ArrayList<>();
    for (Use adder : adders) {
      // One that reads what others add to must wait for their sums, as any reader does.
      if ((adder.reads & added) == 0) {
        adder.family = familyOf(adder, adders, made);
        made.add(requireNonNull(adder.summed));
      }
    }
    return made;
  }

  private Family familyOf(Use adder, List<Use> adders, List<Use> made) {
    for (Family family : adder.resource.families) {
      if ((family.columns & adder.writes) != 0) {
        return family;
      }
    }

    long columns = adder.writes;
    for (long before = 0; before != columns; ) {
      before = columns;
      for (Use other : adders) {
        columns |= (other.writes & columns) != 0 ? other.writes : 0;
      }
    }
    Family family = new Family(columns, adder.resource, adder.depth, uses);
    adder.resource.families.add(family);
    made.add(family.fold);
    made.add(family.probe);
    return family;
  }

  /**
   * Has an addition summed, unless its row is not hot or the piece uses the columns in another way
   * too. The piece's other keys must have been added.
   */
  boolean sum(int piece, int key, Use use) {
    Family family = requireNonNull(use.family);
    long name = uses.name(key, use, use.depth);
    int place = heatOf(name, family);
    if (heat[place] <= ORDINARY && ++heat[place] <= ORDINARY) {
      return false;
    } else if (sets.conflictsWithItself(piece, key, family.probe, uses)) {
      return false;
    }

    Sum sum = family.open.get(name);
    if (sum == null) {
      sum = new Sum(count++, key);
      family.open.put(name, sum);
    }
    sum.lastPiece = piece;
    sets.add(piece, key, requireNonNull(use.summed), uses, edges);
    if (listedSize == listed.length) {
      listed = Arrays.copyOf(listed, Math.max(pieces.size * HotSums.LISTED, 2 * listedSize));
    }
    listed[listedSize++] = use.resource.id;
    listed[listedSize++] = pieces.keys.hash(key, use.depth);
    listed[listedSize++] = family.columns;
    listed[listedSize++] = sum.number;
    return true;
  }

  private int heatOf(long name, Family family) {
    return (int) ((name >>> Integer.SIZE) + Long.numberOfTrailingZeros(family.columns))
        & (heat.length - 1);
  }

  /** Ends a piece's list of sums. */
  void end(int piece) {
    starts[piece + 1] = listedSize;
  }

  /** Closes the sums that an ordinary use must see. */
  void closeFor(int piece, int key, Use use) {
    List<Family> families = use.resource.families;
    for (int i = 0; i < families.size(); i++) {
      Family family = families.get(i);
      if ((family.columns & use.all()) == 0 || family.open.isEmpty()) {
        continue;
      }
      if (use.isWide()) {
        closeAll(family, piece);
        continue;
      }
      long name = uses.name(key, use, use.depth);
      Sum sum = heat[heatOf(name, family)] > ORDINARY ? family.open.remove(name) : null;
      if (sum != null) {
        close(family, sum, piece);
      }
    }
  }

  /** Closes the sums that are open at the end of the batch. */
  void closeAll() {
    for (Use.Resource resource : uses.resources()) {
      resource.families.forEach(family -> closeAll(family, Edges.NONE));
    }
  }

  private void closeAll(Family family, int piece) {
    family.open.values().forEach(sum -> close(family, sum, piece));
    family.open.clear();
  }

  private void close(Family family, Sum sum, int piece) {
    if (sum.lastPiece == piece) {
      // Only a collision of names lets a piece both sum a row and write it in place.
      throw new Interruption.NeedsOrder();
    }
    Table table = requireNonNull(family.fold.resource.table);
    int fold = edges.add(new Chore.Fold(sum.number, table, pieces.callOf[sum.lastPiece]));
    sets.add(fold, sum.key, family.fold, uses, edges);
  }
}
