package io.dgcc.server.dialect;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Lists;
import io.dgcc.storage.schema.QualifiedName;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/** The functions that return sets, and the other functions in a FROM clause. */
final class TableItems {
  /** The functions whose rows are an array's elements, and the name of their column if any. */
  private static final ImmutableMap<String, String> OF_ARRAYS =
      ImmutableMap.of(
          "GENERATE_SUBSCRIPTS", "",
          "STRING_TO_TABLE", "",
          "PG_PARTITION_ANCESTORS", "RELID",
          "_PG_EXPANDARRAY", "");

  /** A call of a function that returns a set, with its arguments as dgcc's text. */
  record Elements(String function, List<String> arguments) {
    static Elements of(Draft draft, String function, int open) {
      List<String> arguments = new ArrayList<>();
      int close = draft.after(open) - 1;
      for (int from = open + 1; from < close; ) {
        int to = draft.find(from, close, ",");
        arguments.add(draft.copy(from, to));
        from = to + 1;
      }
      return new Elements(function, arguments);
    }

    private String arrays() {
      String list = String.join(", ", arguments);
      return function.equals("UNNEST") ? list : "PG_CATALOG." + function + "(" + list + ")";
    }

    /** The rows of a series are counted, and not held in an array, so that it may be long. */
    private String series(boolean numbered) {
      String step = arguments.size() > 2 ? arguments.get(2) : "1";
      return "(SELECT PG_CATALOG.SERIES_VALUE(%s, %s, \"the step\")%s FROM SYSTEM_RANGE(0, PG_CATALOG.SERIES_STEPS(%s)) \"the steps\"(\"the step\"))"
          .formatted(
              arguments.isEmpty() ? "NULL" : arguments.get(0),
              step,
              numbered ? ", \"the step\" + 1" : "",
              String.join(", ", arguments));
    }
  }

  private final Clauses clauses;
  private final Draft draft;

  TableItems(Clauses clauses) {
    this.clauses = clauses;
    this.draft = clauses.draft;
  }

  static boolean returnsSet(String function) {
    return function.equals("UNNEST")
        || function.equals("GENERATE_SERIES")
        || OF_ARRAYS.containsKey(function);
  }

  /** An item of FROM with a column for each set. The sets go in step, as in PostgreSQL. */
  static String rowsOf(Draft draft, int at, Collection<Elements> sets) {
    StringJoiner arrays = new StringJoiner(", ", "UNNEST(", ")");
    for (Elements set : sets) {
      if (!set.function.equals("GENERATE_SERIES")) {
        arrays.add(set.arrays());
      } else if (sets.size() == 1) {
        return set.series(false);
      } else {
        throw draft.unsupported(at, "generate_series beside another set in a select list");
      }
    }
    return arrays.toString();
  }

  /** Rewrites the item that starts here, and gives the index at which the walk goes on. */
  int rewrite(int from, boolean first) {
    if (draft.is(from, "(")) {
      if (Set.of("SELECT", "WITH", "VALUES").contains(draft.word(from + 1))) {
        clauses.inside(from);
        nameValues(from);
      } else {
        clauses.tables(from + 1, draft.after(from) - 1);
      }
      return draft.after(from);
    }
    int open = draft.afterName(from);
    if (!draft.is(open, "(")) {
      clauses.operators.primaries.qualifier(from);
      return open;
    }
    clauses.inside(open);
    String function = Calls.builtInName(draft, from, open);
    if (function.equals("SYSTEM_RANGE")) {
      return draft.after(open);
    } else if (function.equals("PG_GET_KEYWORDS")) {
      draft.drop(open, draft.after(open));
      return draft.after(open);
    }
    return function(from, open, function, first || draft.is(from - 1, "LATERAL"));
  }

  /** Gives the columns of VALUES PostgreSQL's names, unless its alias has a list. */
  private void nameValues(int open) {
    int alias = draft.after(open) + (draft.is(draft.after(open), "AS") ? 1 : 0);
    if (draft.is(open + 1, "VALUES", "(") && draft.isName(alias) && !draft.is(alias + 1, "(")) {
      StringJoiner names = new StringJoiner(", ", "(", ")");
      int close = draft.after(open + 2) - 1;
      int count = 0;
      for (int i = open + 3; i < close; i = draft.find(i, close, ",") + 1) {
        names.add("COLUMN" + ++count);
      }
      draft.suffix(alias, names.toString());
    }
  }

  private int function(int from, int open, String function, boolean seesTables) {
    int close = draft.after(open);
    boolean numbered = draft.is(close, "WITH", "ORDINALITY");
    int end = close + (numbered ? 2 : 0);
    int alias = draft.is(end, "AS") ? end + 1 : end;
    String name = draft.value(draft.isName(alias) ? alias : open - 1);
    end = draft.isName(alias) ? alias + 1 : end;

    Elements set = Elements.of(draft, function, open);
    List<String> columns = new ArrayList<>(List.of(name));
    String ordinality = numbered ? " WITH ORDINALITY" : "";
    String rows;
    if (function.equals("GENERATE_SERIES")) {
      rows = set.series(numbered);
    } else if (function.equals("_PG_EXPANDARRAY")) {
      rows = "UNNEST(" + String.join(", ", set.arguments) + ") WITH ORDINALITY";
      columns = Lists.newArrayList("X", "N");
    } else if (returnsSet(function)) {
      rows = "UNNEST(" + set.arrays() + ")" + ordinality;
      if (!OF_ARRAYS.getOrDefault(function, "").isEmpty()) {
        columns.set(0, OF_ARRAYS.get(function));
      }
      for (int i = 1; function.equals("UNNEST") && i < set.arguments.size(); i++) {
        columns.add("UNNEST" + (i + 1));
      }
    } else {
      Calls.qualify(draft, from, open, function);
      rows = "(SELECT " + draft.copy(from, close) + (numbered ? ", 1)" : ")");
    }
    if (numbered) {
      columns.add("ORDINALITY");
    }
    if (end > alias && draft.is(end, "(")) {
      int last = draft.after(end) - 1;
      int place = 0;
      for (int i = end + 1; i < last; i = draft.find(i, last, ",") + 1) {
        if (place == columns.size()) {
          throw draft.syntaxError(i, "more names than the function has columns");
        }
        columns.set(place++, draft.value(i));
      }
      end = last + 1;
    }
    boolean lateral = !seesTables && IntStream.range(open, close).anyMatch(draft::isName);
    draft.replace(
        from,
        end,
        "%s%s %s(%s)"
            .formatted(
                lateral ? "LATERAL " : "",
                rows,
                QualifiedName.quote(name),
                String.join(", ", Lists.transform(columns, QualifiedName::quote))));
    return end;
  }
}
