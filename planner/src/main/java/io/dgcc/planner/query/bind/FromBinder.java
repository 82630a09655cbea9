package io.dgcc.planner.query.bind;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.parser.ast.InPlaceJoin;
import io.dgcc.planner.query.algebra.From;
import io.dgcc.planner.query.algebra.Term;
import io.dgcc.planner.query.join.JoinGroup;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Types;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.calcite.sql.JoinConditionType;
import org.apache.calcite.sql.JoinType;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/** Binds a FROM clause. */
final class FromBinder {
  /**
   * A FROM clause, or a part of one, with its columns.
   *
   * @param shared how many columns USING and NATURAL have brought to the front
   */
  record Bound(From tree, Names names, int shared) {
    Bound(From tree, Names names) {
      this(tree, names, 0);
    }
  }

  private final Planning planning;
  private final Surroundings surroundings;

  /** The sources that an outer join may fill with nulls. */
  private final Set<SqlNode> padded = Sets.newIdentityHashSet();

  FromBinder(Planning planning, Surroundings surroundings) {
    this.planning = planning;
    this.surroundings = surroundings;
  }

  Bound bind(@Nullable SqlNode from) {
    if (from == null) {
      return new Bound(
          new From.Source(JoinGroup.ONE_ROW, List.<Expr>of()::get), Names.none(surroundings));
    }
    survey(from, false);
    return item(from, Names.none(surroundings));
  }

  private void survey(SqlNode from, boolean isPadded) {
    if (from instanceof SqlJoin join) {
      planning.countJoin(join);
      survey(join.getLeft(), isPadded || join.getJoinType().generatesNullsOnLeft());
      survey(join.getRight(), isPadded || join.getJoinType().generatesNullsOnRight());
    } else if (isPadded) {
      padded.add(from);
    }
  }

  /** Binds an item, which may read the sources before it if it is lateral. */
  private Bound item(SqlNode item, Names before) {
    if (item instanceof SqlJoin join) {
      return joins(join, before);
    }
    boolean aliased = item.getKind() == SqlKind.AS;
    SqlNode written = aliased ? Syntax.operand(item, 0) : item;
    boolean lateral = written.getKind() == SqlKind.LATERAL;
    SqlNode source = lateral ? Syntax.operand(written, 0) : written;
    if (source instanceof SqlJoin join) {
      return aliasedJoin(item, join, before);
    }
    boolean isFunction =
        source.getKind() == SqlKind.UNNEST || source.getKind() == SqlKind.COLLECTION_TABLE;
    Correlation beside =
        !before.ranges().isEmpty() && (lateral || isFunction) && !planning.isV1()
            ? new Correlation(planning, before, !lateral)
            : null;
    int changingReads = planning.changingReads();
    Sources.Found found =
        new Sources(planning, beside == null ? surroundings : surroundings.inside(beside))
            .find(source);
    Relation relation = found.relation();
    if (aliased && Syntax.operands(item).size() > 2) {
      List<SqlNode> names = Syntax.operands(item).subList(2, Syntax.operands(item).size());
      planning.meanings(surroundings).placed(item, relation.labels());
      relation = relation.relabelled(Lists.transform(names, Syntax::simpleName), item);
    }
    if (!found.isTable()) {
      checkLabels(relation, source);
      if (beside != null && !beside.outerTerms().isEmpty()) {
        relation = relation.stored(planning, false);
        relation =
            new Relation(
                relation.columns(), relation.values(), relation.rows().lateral(beside.originals()));
      } else if (!relation.rows().canMerge(relation.values(), !padded.isEmpty())) {
        relation = relation.stored(planning, false);
      }
      if (planning.changingReads() != changingReads) {
        relation = new Relation(relation.columns(), relation.values(), relation.rows().readOnce());
      }
    }
    relation = padded.contains(item) ? relation.nullable() : relation;
    String name = aliased ? Syntax.simpleName(Syntax.operand(item, 1)) : found.name();
    String schema = aliased ? null : found.schema();
    // As in PostgreSQL, a function's alias stands for its value.
    return found.isTable()
        ? table(relation, schema, name)
        : source(relation, schema, name, isFunction ? Map.of(name, 0) : Map.of(), Set.of());
  }

  /** The source for a relation that is one table's rows. */
  Bound table(Relation relation, @Nullable String schema, String name) {
    TableSpec spec = relation.rows().tables().get(0).table().spec();
    Set<String> invisible =
        spec.columns().stream()
            .filter(column -> !column.visible())
            .map(Column::name)
            .collect(Collectors.toSet());
    return source(relation, schema, name, PseudoColumns.rowId(spec, relation.columns()), invisible);
  }

  private Bound aliasedJoin(SqlNode item, SqlJoin join, Names before) {
    if (item.getKind() != SqlKind.AS || Syntax.operands(item).size() > 2) {
      throw Syntax.unsupported(item, "LATERAL or a list of columns for a join");
    }
    survey(join, padded.contains(item));
    Bound inner = joins(join, before);
    String alias = Syntax.simpleName(Syntax.operand(item, 1));
    return new Bound(
        inner.tree, Names.of(new Names.Range(null, alias, inner.names.columns()), surroundings));
  }

  private static void checkLabels(Relation relation, SqlNode source) {
    Set<String> seen = new HashSet<>();
    for (String label : relation.labels()) {
      if (!seen.add(label) && !label.equalsIgnoreCase(Labels.POSTGRESQL_UNNAMED)) {
        throw Syntax.error(
            source,
            SqlState.DUPLICATE_COLUMN,
            "A subquery in FROM has two columns named \"" + label + "\"; give one an alias");
      }
    }
  }

  Bound source(
      Relation relation,
      @Nullable String schema,
      String name,
      Map<String, Integer> synonyms,
      Set<String> invisible) {
    From.Source source = new From.Source(relation.rows(), relation.values()::get);
    List<NamedColumn> columns = new ArrayList<>();
    for (ResultColumn column : relation.columns()) {
      int place = columns.size();
      columns.add(
          new NamedColumn(
              column,
              () -> source.column(place, column.label()),
              !invisible.contains(column.name())));
    }
    return new Bound(
        source,
        Names.of(
            new Names.Range(schema, name, columns, Maps.transformValues(synonyms, columns::get)),
            surroundings));
  }

  /**
   * A comma binds more loosely than JOIN. That only shows in some joins; the ON clause of any other
   * may also name the tables before a comma.
   */
  private Bound joins(SqlJoin last, Names outside) {
    List<SqlJoin> chain = new ArrayList<>();
    SqlNode first = last;
    while (first instanceof SqlJoin join) {
      chain.add(0, join);
      first = join.getLeft();
    }
    Bound beforeComma = null;
    // The sides of a full join are each read once, so they can see nothing beside them.
    boolean hasFull = chain.stream().anyMatch(join -> join.getJoinType() == JoinType.FULL);
    Names before = hasFull ? Names.none(surroundings) : outside;
    Bound current = item(first, before);
    for (int i = 0; i < chain.size(); i++) {
      SqlJoin join = chain.get(i);
      Names seen = beforeComma == null || hasFull ? before : before.join(beforeComma.names);
      boolean apart =
          join.getJoinType() == JoinType.COMMA && standsApart(chain.subList(i + 1, chain.size()));
      boolean blind = join.getJoinType().generatesNullsOnLeft() || (apart && hasFull);
      Bound right = item(join.getRight(), blind ? seen : seen.join(current.names));
      if (apart) {
        beforeComma =
            beforeComma == null ? current : join(beforeComma, JoinType.CROSS, current, null);
        current = right;
      } else if (join.isNatural() || join.getConditionType() == JoinConditionType.USING) {
        current = using(current, join, right);
      } else {
        current = join(current, join.getJoinType(), right, join.getCondition());
      }
    }
    return beforeComma == null ? current : join(beforeComma, JoinType.CROSS, current, null);
  }

  private static boolean standsApart(List<SqlJoin> afterComma) {
    return afterComma.stream()
        .takeWhile(join -> join.getJoinType() != JoinType.COMMA)
        .anyMatch(
            join ->
                join.getJoinType().generatesNullsOnLeft()
                    || join.isNatural()
                    || join.getConditionType() == JoinConditionType.USING);
  }

  Bound join(Bound left, JoinType type, Bound right, @Nullable SqlNode on) {
    Names names = left.names.join(right.names);
    Term condition = on == null ? null : new ExpressionBinder(planning, names).bind(on);
    return new Bound(tree(left, type, right, condition), names, left.shared);
  }

  private From tree(Bound left, JoinType type, Bound right, @Nullable Term on) {
    if (type.generatesNullsOnLeft() || type.generatesNullsOnRight()) {
      return new From.Join(
          left.tree,
          type,
          right.tree,
          on == null ? planning.terms.known(true, new Constant(DataType.BOOLEAN, true)) : on);
    }
    return new From.Join(left.tree, on == null ? JoinType.CROSS : JoinType.INNER, right.tree, on);
  }

  /**
   * A shared column takes its value from the side that is kept. As in H2, it moves to the front,
   * after those that earlier joins moved.
   */
  private Bound using(Bound left, SqlJoin join, Bound right) {
    ExpressionBinder expressions = new ExpressionBinder(planning, left.names);
    List<NamedColumn> leftColumns = new ArrayList<>(left.names.columns());
    List<NamedColumn> rightColumns = new ArrayList<>(right.names.columns());
    List<Term> equalities = new ArrayList<>();
    List<SqlIdentifier> sharedNames = sharedNames(left, join, right);
    planning
        .meanings(surroundings)
        .note(join, () -> Set.copyOf(Lists.transform(sharedNames, SqlIdentifier::getSimple)));
    boolean inPlace = join instanceof InPlaceJoin || planning.isV1();
    // As in H2, a natural join brings them only to the front of the table before it.
    int lastTable =
        Iterables.indexOf(leftColumns, Util.last(left.names.ranges()).columns()::contains);
    int front = join.isNatural() ? Math.max(left.shared, lastTable) : left.shared;
    int inFront = front;
    for (SqlIdentifier name : sharedNames) {
      NamedColumn ours = shared(left.names, name);
      NamedColumn theirs = shared(right.names, name);
      if (!rightColumns.remove(theirs)) {
        continue;
      }
      List<Term> both = List.of(ours.term().get(), theirs.term().get());
      equalities.add(expressions.call("=", both, name));
      Supplier<NamedColumn> either =
          () ->
              new NamedColumn(
                  ResultColumn.of(
                      ours.name(),
                      Types.common(ours.description().type(), theirs.description().type())),
                  () -> expressions.call("COALESCE", both, name));
      NamedColumn kept =
          switch (join.getJoinType()) {
            case RIGHT -> planning.isV1() || isSameWhenEqual(ours, theirs) ? theirs : either.get();
            case FULL -> either.get();
            default -> ours;
          };
      int place = leftColumns.indexOf(ours);
      leftColumns.remove(place);
      leftColumns.add(
          inPlace || place < inFront ? place : inFront++,
          kept.visible() ? kept : new NamedColumn(kept.description(), kept.term()));
    }
    Term on = equalities.isEmpty() ? null : expressions.call("AND", equalities, join);
    return new Bound(
        tree(left, join.getJoinType(), right, on),
        left.names.join(right.names, leftColumns, rightColumns),
        front == left.shared ? inFront : left.shared);
  }

  /**
   * Whether equal values of two columns cannot be told apart, as 'a' and 'A' or 1.0 and 1.00 can.
   */
  private static boolean isSameWhenEqual(NamedColumn ours, NamedColumn theirs) {
    DataType one = ours.description().type();
    DataType other = theirs.description().type();
    return switch (one.kind()) {
      case VARCHAR_IGNORECASE, TIMESTAMP_TZ, TIME_TZ -> false;
      case TINYINT, SMALLINT, INTEGER, BIGINT -> other.kind().isInteger();
      case DECIMAL -> other.kind() == one.kind() && other.scale() == one.scale();
      default -> other.kind() == one.kind();
    };
  }

  private static List<SqlIdentifier> sharedNames(Bound left, SqlJoin join, Bound right) {
    if (join.getCondition() instanceof SqlNodeList listed) {
      return Lists.transform(listed, SqlIdentifier.class::cast);
    }
    List<SqlIdentifier> names = new ArrayList<>();
    for (NamedColumn column : left.names.columns()) {
      SqlIdentifier name = new SqlIdentifier(column.name(), join.getParserPosition());
      if (right.names.ownColumn(name) != null) {
        names.add(name);
      }
    }
    return names;
  }

  private static NamedColumn shared(Names side, SqlIdentifier name) {
    NamedColumn column = side.ownColumn(name);
    if (column == null) {
      throw side.notFound(name);
    }
    return column;
  }
}
