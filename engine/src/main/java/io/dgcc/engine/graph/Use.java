package io.dgcc.engine.graph;

import io.dgcc.storage.table.Table;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A way in which keys of one length use a resource. A batch has a few, however many keys it has.
 * Column sets are those of {@link AccessGuard}.
 */
final class Use {
  /** A table, a unique index or a counter, with what the whole batch does to it. */
  static final class Resource {
    final long id;
    final @Nullable Table table;
    final List<Use> uses = new ArrayList<>();

    /** Its columns that are added to, in sets such that each statement keeps within one. */
    final List<Additions.Family> families = new ArrayList<>();

    long written;

    Resource(long id, @Nullable Table table) {
      this.id = id;
      this.table = table;
    }

    /** The name of the keys that have a prefix of this length and hash. */
    long name(int depth, long hash) {
      return (hash + id * Long.SIZE + depth) * 0x9E3779B97F4A7C15L;
    }
  }

  final int id;
  final Resource resource;
  final int depth;
  final long reads;
  final long writes;

  /** What it writes in a way that commutes with others who do the same. */
  final long shares;

  /** The same use as a longer key makes of a prefix, or null if this is that. */
  @Nullable Use fromBelow;

  /** The same use by way of a sum, if it only adds to one row. */
  @Nullable Use summed;

  Additions.@Nullable Family family;

  /** Whether a vertex that has order edges makes this use. */
  boolean ordered;

  /** Whether it may conflict with a key of its own length or a longer one. */
  boolean meetsOwn;

  /** Whether it can conflict only with keys of its own name. */
  boolean meetsOnlyOwn;

  /** The shorter lengths at which it may conflict, as bits. */
  long above;

  Use(int id, Resource resource, int depth, long reads, long writes, long shares) {
    this.id = id;
    this.resource = resource;
    this.depth = depth;
    this.reads = reads;
    this.writes = writes;
    this.shares = shares;
  }

  long all() {
    return reads | writes | shares;
  }

  boolean isWide() {
    return resource.table != null && depth < resource.table.primary().width();
  }

  boolean conflictsWith(Use other) {
    return (fromBelow != null || other.fromBelow != null)
        && ((writes & other.all())
                | (other.writes & all())
                | (shares & other.reads)
                | (other.shares & reads))
            != 0;
  }

  /** Whether all that conflicts with another use of the same name conflicts with this one. */
  boolean dominates(Use other) {
    return fromBelow != null
        && ((other.writes | other.shares) & ~writes) == 0
        && (other.reads & ~(reads | writes)) == 0;
  }
}
