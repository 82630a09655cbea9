package io.dgcc.planner.chop;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static java.util.Objects.requireNonNull;

import com.google.common.base.CharMatcher;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.Multimaps;
import com.google.common.graph.Traverser;
import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.key.Access;
import io.dgcc.engine.key.Freedom;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.engine.result.Rows;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.IndexSpec;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.table.AccessGuard;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Literals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Describes a program's pieces as rows, and says in plain words where a key had to widen. */
final class PieceTable {
  private static final ImmutableList<ResultColumn> COLUMNS =
      Stream.of("PIECE", "LINES", "ROLE", "FOLLOWS", "ACCESS", "KEY", "COLUMNS", "NOTE")
          .map(
              name ->
                  ResultColumn.of(name, name.equals("PIECE") ? DataType.INTEGER : DataType.VARCHAR))
          .collect(toImmutableList());

  private final List<Chopper.Piece> pieces;
  private final IntFunction<String> names;
  private final ImmutableListMultimap<List<Object>, Node.KeyUse> usesByRow;

  PieceTable(List<Chopper.Piece> pieces, IntFunction<String> names) {
    this.pieces = pieces;
    this.usesByRow =
        Multimaps.index(
            pieces.stream().flatMap(piece -> piece.uses().stream()).iterator(),
            Node.KeyUse::outline);
    this.names = place -> spelled(names.apply(place));
  }

  /** Quotes a name that could pass for the punctuation around it. */
  private static String spelled(String name) {
    return CharMatcher.anyOf("\"(),;").matchesAnyOf(name) ? QualifiedName.quote(name) : name;
  }

  Rows rows() {
    Set<List<@Nullable Object>> rows = new LinkedHashSet<>();
    for (int index = 0; index < pieces.size(); index++) {
      Chopper.Piece piece = pieces.get(index);
      Facts facts = piece.facts();
      String lines =
          facts.firstLine >= facts.lastLine
              ? "" + facts.lastLine
              : facts.firstLine + "-" + facts.lastLine;
      List<@Nullable Object> head = Arrays.asList(index + 1L, lines, role(piece), follows(index));
      if (piece.uses().isEmpty()) {
        rows.add(joined(head, "", "", "", ""));
      }
      for (Node.KeyUse use : piece.uses()) {
        Access key = use.bound();
        rows.add(
            joined(
                head,
                key.writes() == 0 ? "read" : "write",
                key(key),
                columns(key),
                note(use, piece)));
      }
    }
    return new Rows(COLUMNS, rows.stream().<@Nullable Object[]>map(List::toArray).toList());
  }

  private static List<@Nullable Object> joined(List<@Nullable Object> head, String... tail) {
    List<@Nullable Object> row = new ArrayList<>(head);
    row.addAll(Arrays.asList(tail));
    return row;
  }

  private String role(Chopper.Piece piece) {
    return switch (piece.role()) {
      case WHOLE -> "whole call, commit point";
      case LATE_READER -> "whole call, on older versions, commit point";
      case FORECAST ->
          pieces.get(1).role() == Chopper.Role.CHECK
              ? "check, moved first"
              : "check, moved first, commit point";
      case CHECK -> "check, commit point";
      case ONCE -> "piece";
      case REPEATED -> "one for each round";
    };
  }

  /** The logic edges into a piece: each source, with the reason. */
  private String follows(int index) {
    Chopper.Piece piece = pieces.get(index);
    StringJoiner edges = new StringJoiner("; ");
    for (int other = 0; other < pieces.size(); other++) {
      Chopper.Piece source = pieces.get(other);
      if (other < index
          || (source.role() == Chopper.Role.REPEATED && piece.role() == source.role())) {
        List<String> reasons =
            new ArrayList<>(
                role(source).endsWith("commit point") ? List.of("commit point") : List.of());
        if (source.role() == Chopper.Role.FORECAST && piece.role() == Chopper.Role.CHECK) {
          reasons.add("checks");
        }
        source.outputs().stream().filter(piece.inputs()::get).mapToObj(names).forEach(reasons::add);
        if (!reasons.isEmpty()) {
          edges.add((other + 1) + " (" + String.join(", ", reasons) + ")");
        }
      }
    }
    return edges.toString();
  }

  private String key(Access key) {
    StringJoiner parts = new StringJoiner(", ", "(", ")").setEmptyValue("");
    key.prefix().forEach(part -> parts.add(part.column() + value(part.value())));
    Table table = key.table();
    if (table != null && key.prefix().size() < table.primary().width()) {
      parts.add("*");
    }
    return key.label() + parts;
  }

  private String value(Expr value) {
    BitSet places = requireNonNull(Needs.of(value));
    if (!places.isEmpty()) {
      return " from " + variables(places);
    }
    List<String> constants = constantsOf(value);
    return constants.size() == 1 ? " = " + constants.get(0) : " from the call";
  }

  static List<String> constantsOf(Expr value) {
    List<String> constants = new ArrayList<>();
    for (Expr part : Traverser.forTree(Expr::operands).depthFirstPreOrder(value)) {
      if (part instanceof Constant constant) {
        constants.add(Literals.toSql(constant.value(), constant.type()));
      }
    }
    return constants;
  }

  private String variables(BitSet places) {
    return places.stream().mapToObj(names).collect(Collectors.joining(" and "));
  }

  private static String columns(Access key) {
    Table table = key.table();
    if (table == null) {
      return "";
    }
    long used = key.writes() == 0 ? key.reads() : key.writes();
    if (used == AccessGuard.WHOLE_ROW) {
      return "all";
    }
    List<Column> columns = table.spec().columns();
    return IntStream.range(0, columns.size())
        .filter(column -> (used & AccessGuard.columnSet(column)) != 0)
        .mapToObj(column -> columns.get(column).name())
        .collect(Collectors.joining(", "));
  }

  private String note(Node.KeyUse use, Chopper.Piece piece) {
    Freedom freedom = use.bound().freedom();
    if (freedom instanceof Freedom.Appends) {
      return "Commutes with other inserts that take their keys from the counter.";
    } else if (piece.reserved() != null
        && use.bound().resource() == piece.reserved().conflictId()) {
      return "The value is drawn beforehand, once the call has passed its checks.";
    }
    String widening = widening(use);
    String obstacle =
        freedom instanceof Freedom.None none
            ? none.obstacle()
            : freedom instanceof Freedom.Adds ? obstacle(use) : "";
    if (freedom instanceof Freedom.Adds && obstacle.isEmpty()) {
      return "Commutes: additions to a hot row are summed, and do not wait for one another.";
    }
    return obstacle.isEmpty()
        ? widening
        : (widening + " Does not commute: " + obstacle + ".").strip();
  }

  /** What the rest of the call does that makes an addition take its turn; else empty. */
  private String obstacle(Node.KeyUse addition) {
    if (addition.bound().isWide()) {
      return "the row is not known beforehand";
    }
    List<Object> row = addition.outline();
    // A wider key that has the row has the start of its outline.
    for (int length = row.size(); length > 0; length--) {
      for (Node.KeyUse other : usesByRow.get(row.subList(0, length))) {
        Access key = other.bound();
        boolean adds = key.freedom() instanceof Freedom.Adds && !key.isWide();
        if (((adds ? key.reads() : key.reads() | key.writes()) & addition.bound().writes()) != 0) {
          return "the call also " + (key.writes() == 0 ? "reads" : "writes") + " the column";
        }
      }
    }
    return "";
  }

  private String widening(Node.KeyUse use) {
    int depth = use.bound().prefix().size();
    if (depth < use.declared().prefix().size()) {
      Access.Part part = use.declared().prefix().get(depth);
      BitSet places = Needs.of(part.value());
      return places == null
          ? "Widened: %s comes from data, a counter or a random value.".formatted(part.column())
          : "Widened: %s comes from %s, which depends on data."
              .formatted(part.column(), variables(Needs.without(places, use.known())));
    }
    Table table = use.bound().table();
    if (table == null) {
      return use.bound().label().startsWith("counter") ? "Calls that use it take turns here." : "";
    }
    IndexSpec primaryKey = table.spec().primaryKey();
    if (primaryKey == null) {
      return depth == 0 ? "Widened: the table has no primary key." : "";
    }
    return depth == primaryKey.parts().size()
        ? ""
        : "Widened: the statement does not fix %s to one value that is known beforehand."
            .formatted(primaryKey.parts().get(depth).column());
  }
}
