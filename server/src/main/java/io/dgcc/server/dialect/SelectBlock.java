package io.dgcc.server.dialect;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Multiset;
import com.google.common.primitives.Ints;
import io.dgcc.server.dialect.PgToken.Kind;
import io.dgcc.storage.schema.QualifiedName;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One SELECT up to its ORDER BY: its labels, its GROUP BY, and the sets in its select list. */
final class SelectBlock {
  private static final ImmutableSet<String> ENDS =
      Keywords.of("; UNION INTERSECT EXCEPT ORDER LIMIT OFFSET FETCH RETURNING");
  private static final ImmutableSet<String> AFTER_FOR = Keywords.of("UPDATE SHARE NO KEY READ");
  private static final ImmutableSet<String> AFTER_WITH =
      Keywords.of("DATA NO CHECK LOCAL CASCADED");

  /** An item's value ends where its alias starts. The label is null if it needs none. */
  private record Item(int from, int alias, int to, @Nullable String label, boolean star) {}

  private final Clauses clauses;
  private final Draft draft;
  private final int start;
  private final int limit;
  private final List<Item> items = new ArrayList<>();

  /** The functions in the select list that give a row for each element, and their columns. */
  private final Map<TableItems.Elements, String> sets = new LinkedHashMap<>();

  private boolean inList;

  SelectBlock(Clauses clauses, int start, int limit) {
    this.clauses = clauses;
    this.draft = clauses.draft;
    this.start = start;
    this.limit = limit;
  }

  /** Whether a query ends here, before {@code WITH NO DATA} or the like. */
  static boolean endsDefinition(Draft draft, int i) {
    return draft.is(i, "WITH") && AFTER_WITH.contains(draft.word(i + 1));
  }

  private boolean ends(int i) {
    return ENDS.contains(draft.word(i))
        || (draft.is(i, "FOR") && AFTER_FOR.contains(draft.word(i + 1)))
        || draft.is(i, "ON", "CONFLICT")
        || endsDefinition(draft, i);
  }

  private boolean isAfterTables(int i) {
    return draft.is(i, "WHERE") || draft.is(i, "GROUP", "BY") || isAfterGroups(i);
  }

  private boolean isAfterGroups(int i) {
    return draft.is(i, "HAVING") || draft.is(i, "WINDOW");
  }

  private boolean isFrom(int i) {
    return draft.is(i, "FROM") && !draft.is(i - 1, "DISTINCT");
  }

  /** Rewrites the block, which as an operand has the label of its first column. */
  Operand rewrite() {
    SelectBlock around = clauses.block;
    clauses.block = this;
    int end = draft.find(start + 1, limit, this::ends);
    int list = start + (draft.is(start + 1, "DISTINCT") || draft.is(start + 1, "ALL") ? 2 : 1);
    if (draft.is(list, "ON", "(")) {
      clauses.inside(list + 1);
      list = draft.after(list + 1);
    }
    int where = draft.find(list, end, this::isAfterTables);
    int from = draft.find(list, where, this::isFrom);
    int into = draft.find(list, from, "INTO");
    if (into < from) {
      throw draft.unsupported(into, "SELECT INTO (use CREATE TABLE AS)");
    }
    inList = true;
    readItems(list, from);
    inList = false;
    clauses.tables(from + 1, where);
    int group = draft.find(where, end, i -> draft.is(i, "GROUP", "BY"));
    clauses.expression(where, group);
    int having = draft.find(group, end, this::isAfterGroups);
    groupBy(group + 2, having);
    clauses.expression(having, end);
    label();
    if (!sets.isEmpty()) {
      joinSets(where - 1, from < where);
    }
    clauses.block = around;
    return Operand.named(start, end, items.isEmpty() ? Operand.NO_LABEL : labelOf(items.get(0)));
  }

  void returning() {
    readItems(start + 1, limit);
    label();
  }

  private void readItems(int list, int end) {
    for (int from = list; from < end; ) {
      int to = draft.find(from, end, ",");
      Clauses.Run run = clauses.expression(from, to);
      Operand only = run.whole() ? run.first() : null;
      boolean star = to == from || draft.is(to - 1, "*");
      boolean labelled =
          star || run.alias() < to || (only != null && only.shape() == Operand.Shape.COLUMN);
      String label = only == null ? Operand.NO_LABEL : only.label();
      items.add(new Item(from, run.alias(), to, labelled ? null : label, star));
      from = to + 1;
    }
  }

  private String labelOf(Item item) {
    return item.label != null ? item.label : draft.value(item.to - 1);
  }

  /** dgcc refuses a subquery with two columns of one name, so those keep dgcc's labels. */
  private void label() {
    Multiset<String> labels = null;
    for (Item item : items) {
      if (item.label == null) {
        continue;
      } else if (labels == null) {
        labels = HashMultiset.create(Lists.transform(items, this::labelOf));
      }
      if (clauses.atTop() || labels.count(item.label) == 1) {
        draft.suffix(item.to - 1, " AS " + QualifiedName.quote(item.label));
      }
    }
  }

  private void groupBy(int keys, int end) {
    int star = Iterables.indexOf(items, Item::star);
    for (int from = keys; from < end; ) {
      int to = draft.find(from, end, ",");
      Integer place =
          to == from + 1 && draft.is(from, Kind.NUMBER) ? Ints.tryParse(draft.value(from)) : null;
      if (place == null) {
        clauses.expression(from, to);
      } else if (star >= 0 && star < place) {
        throw draft.unsupported(from, "GROUP BY a position that counts the columns of *");
      } else if (place < 1 || place > items.size()) {
        throw draft.syntaxError(from, "GROUP BY position " + place + " is not in the select list");
      } else {
        draft.set(from, draft.copy(items.get(place - 1).from, items.get(place - 1).alias));
      }
      from = to + 1;
    }
  }

  /** The column that stands for a set in the select list, or null in any other clause. */
  @Nullable String columnOf(TableItems.Elements set) {
    return inList ? sets.computeIfAbsent(set, added -> "\"element " + sets.size() + "\"") : null;
  }

  private void joinSets(int last, boolean hasTables) {
    for (Item item : items) {
      if (item.star && item.to == item.from + 1) {
        throw draft.unsupported(item.from, "* beside a function that returns a set");
      }
    }
    String rows = TableItems.rowsOf(draft, start, sets.keySet());
    draft.suffix(
        last,
        (hasTables ? ", LATERAL " : " FROM ")
            + rows
            + " \"the elements\"("
            + String.join(", ", sets.values())
            + ")");
  }
}
