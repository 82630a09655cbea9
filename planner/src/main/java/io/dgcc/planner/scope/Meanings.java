package io.dgcc.planner.scope;

import com.google.common.base.Equivalence;
import com.google.common.collect.Iterables;
import com.google.common.collect.Streams;
import io.dgcc.storage.schema.QualifiedName;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.sql.SqlWith;

/**
 * What the parts of one view's or routine's text were taken to mean, where that depends on the
 * columns that tables have. Notes are kept in the order of planning and hold no place in the text,
 * so two readings can be compared though the catalogue, and the text's {@code USE COLUMNS}, differ.
 */
public final class Meanings {
  /** Takes no notes. */
  public static final Meanings IGNORED = new Meanings(false);

  /**
   * The columns of a SELECT, which are independent if one more or less would leave the same rows.
   */
  private record Selected(List<String> labels, boolean independent) {}

  /** The columns that a position or a list of aliases stands for. */
  private record Placed(List<String> labels) {}

  private final boolean wanted;
  private final Map<Equivalence.Wrapper<SqlNode>, Object> notes = new LinkedHashMap<>();
  private final Map<SqlIdentifier, QualifiedName> relations = new LinkedHashMap<>();

  public Meanings() {
    this(true);
  }

  private Meanings(boolean wanted) {
    this.wanted = wanted;
  }

  private static Equivalence.Wrapper<SqlNode> key(SqlNode node) {
    return Equivalence.identity().wrap(node);
  }

  /** Notes a node's meaning, as a value that is compared by {@code equals}. */
  public void note(SqlNode node, Supplier<Object> meaning) {
    if (wanted) {
      notes.put(key(node), meaning.get());
    }
  }

  /** Notes the table or view that a name stands for. */
  public void relation(SqlIdentifier written, QualifiedName name) {
    if (wanted) {
      relations.put(written, name);
    }
  }

  /** Notes a SELECT's columns, and whether its rows would be the same with one more or less. */
  public void selected(SqlNode select, List<String> labels, boolean independent) {
    note(select, () -> new Selected(List.copyOf(labels), independent));
  }

  /** Notes that a query's columns are read only by what takes notes of its own. */
  public void readByName(SqlNode query) {
    if (notes.get(key(body(query))) instanceof Selected selected && selected.independent) {
      notes.remove(key(body(query)));
    }
  }

  /** Notes the columns that a node finds by their places. */
  public void placed(SqlNode node, List<String> labels) {
    note(node, () -> new Placed(List.copyOf(labels)));
  }

  /** Notes that a query's rows go to the client, who sees whatever columns they have. */
  public void returned(SqlNode query) {
    mark(query, true);
  }

  /** Notes that a query's rows are compared whole, as by UNION. */
  public void compared(SqlNode query) {
    mark(query, false);
  }

  private void mark(SqlNode query, boolean independent) {
    Deque<SqlNode> parts = new ArrayDeque<>(List.of(query));
    while (wanted && !parts.isEmpty()) {
      SqlNode part = body(parts.pop());
      if (part.isA(SqlKind.SET_QUERY)) {
        parts.addAll(((SqlCall) part).getOperandList());
      } else if (notes.get(key(part)) instanceof Selected selected) {
        notes.put(key(part), new Selected(selected.labels, independent));
      }
    }
  }

  private static SqlNode body(SqlNode query) {
    return query instanceof SqlOrderBy ordered
        ? body(ordered.query)
        : query instanceof SqlWith with ? body(with.body) : query;
  }

  /** The nodes that have notes. */
  public Stream<SqlNode> nodes() {
    return notes.keySet().stream().map(Equivalence.Wrapper::get);
  }

  /** Each place where the text names a table or a view. */
  public Map<SqlIdentifier, QualifiedName> relations() {
    return Collections.unmodifiableMap(relations);
  }

  public boolean sameAs(Meanings earlier) {
    return Iterables.elementsEqual(notes.values(), earlier.notes.values());
  }

  /** Like {@link #sameAs}, but a star may have lost columns where that leaves the same rows. */
  public boolean keeps(Meanings earlier) {
    return matches(earlier, Meanings::isNarrowed);
  }

  /** Whether names and joins mean the same, whatever the columns of stars and places are called. */
  public boolean keepsNames(Meanings earlier) {
    return matches(earlier, (now, was) -> now instanceof Selected || now instanceof Placed);
  }

  private boolean matches(Meanings earlier, BiPredicate<Object, Object> harmless) {
    return notes.size() == earlier.notes.size()
        && Streams.zip(
                notes.values().stream(),
                earlier.notes.values().stream(),
                (now, was) -> now.equals(was) || harmless.test(now, was))
            .allMatch(kept -> kept);
  }

  private static boolean isNarrowed(Object now, Object earlier) {
    return now instanceof Selected left
        && earlier instanceof Selected all
        && all.independent
        && !left.labels.isEmpty()
        && Iterables.elementsEqual(
            left.labels, Iterables.filter(all.labels, left.labels::contains));
  }
}
