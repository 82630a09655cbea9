package io.dgcc.engine.key;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import io.dgcc.engine.expr.Expr;
import io.dgcc.storage.schema.IndexSpec;
import io.dgcc.storage.schema.Sequence;
import io.dgcc.storage.table.AccessGuard;
import io.dgcc.storage.table.Index;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.type.TypeKind;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Data that a statement may read or write.
 *
 * @param resource the conflict id of a table, a unique index or a counter
 * @param label the resource as EXPLAIN shows it
 * @param table the table, if the resource is its rows
 * @param reads a column set of {@link AccessGuard}
 * @param writes a column set too; for an index or a counter, all or nothing
 * @param prefix the leading parts of the key that the statement fixes
 * @param freedom if it adds or appends, {@code reads} has only the columns that it uses otherwise
 */
public record Access(
    long resource,
    String label,
    @Nullable Table table,
    long reads,
    long writes,
    ImmutableList<Part> prefix,
    Freedom freedom) {
  public Access(
      long resource,
      String label,
      @Nullable Table table,
      long reads,
      long writes,
      ImmutableList<Part> prefix) {
    this(resource, label, table, reads, writes, prefix, Freedom.NONE);
  }

  /**
   * One part of a key. The expression gives the value as the index holds it, or null if no row can
   * match. It may depend on data or fail: the key then stops before it.
   */
  public record Part(String column, Expr value, TypeKind kind) {}

  /** Rows of a table whose primary key starts with these values. */
  public static Access rows(Table table, long reads, long writes, List<Expr> prefix) {
    return new Access(
        table.conflictId(),
        table.spec().name().toString(),
        table,
        reads | AccessGuard.EXISTENCE,
        writes,
        parts(table, table.primary(), prefix));
  }

  /** Entries of a unique secondary index that are added or removed, or else looked for. */
  public static Access entries(Table table, Index index, boolean write, List<Expr> prefix) {
    String label = "index " + requireNonNull(table.describe(index)).name();
    return new Access(
        index.conflictId(),
        label,
        null,
        AccessGuard.EXISTENCE,
        write ? AccessGuard.WHOLE_ROW : 0,
        parts(table, index, prefix));
  }

  /** A counter that is drawn from, read or moved. */
  public static Access counter(Sequence counter, String name) {
    return new Access(
        counter.conflictId(),
        "counter " + name,
        null,
        0,
        AccessGuard.WHOLE_ROW,
        ImmutableList.of());
  }

  /** This access with the columns of another of the same key. */
  public Access plus(Access other) {
    long read = reads | other.reads;
    long written = writes | other.writes;
    boolean adds = freedom instanceof Freedom.Adds && other.freedom instanceof Freedom.Adds;
    boolean alike = adds || (freedom.equals(other.freedom) && !(freedom instanceof Freedom.Draws));
    Freedom both =
        !alike || (read & written) != 0 ? Freedom.NONE : adds ? Freedom.ADDS_IN_STEPS : freedom;
    return new Access(resource, label, table, read, written, prefix, both);
  }

  /** This access, which reads what it writes only in the way that the freedom says. */
  public Access freed(Freedom how) {
    long read = how instanceof Freedom.None ? reads : reads & ~writes;
    return new Access(resource, label, table, read, writes, prefix, how);
  }

  /** This access with other expressions for its prefix. */
  public Access keyedBy(ImmutableList<Part> parts) {
    return new Access(resource, label, table, reads, writes, parts, freedom);
  }

  /** Whether the key names many rows of a table. */
  public boolean isWide() {
    return table != null && prefix.size() < table.primary().width();
  }

  /** This access with only the first parts of its prefix. */
  public Access widened(int parts) {
    return keyedBy(prefix.subList(0, parts));
  }

  private static ImmutableList<Part> parts(Table table, Index index, List<Expr> prefix) {
    IndexSpec declared = table.describe(index);
    ImmutableList.Builder<Part> parts = ImmutableList.builder();
    for (int part = 0; part < prefix.size(); part++) {
      String column = declared == null ? "row id" : declared.parts().get(part).column();
      parts.add(new Part(column, prefix.get(part), index.type(part).kind()));
    }
    return parts.build();
  }
}
