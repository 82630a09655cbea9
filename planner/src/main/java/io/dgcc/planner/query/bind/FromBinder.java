package io.dgcc.planner.query.bind;

import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.parser.ast.InPlaceJoin;
import io.dgcc.planner.query.algebra.From;
import io.dgcc.planner.query.algebra.Term;
import io.dgcc.planner.query.join.JoinGroup;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Types;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.sql.JoinConditionType;
import org.apache.calcite.sql.JoinType;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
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
    return item(from);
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

  private Bound item(SqlNode item) {
    if (item instanceof SqlJoin join) {
      return joins(join);
    }
    boolean aliased = item.getKind() == SqlKind.AS;
    SqlNode source = aliased ? Syntax.operand(item, 0) : item;
    if (source instanceof SqlJoin) {
      throw Syntax.unsupported(item, "An alias for a join");
    }
    int changingReads = planning.changingReads();
    Sources.Found found = new Sources(planning, surroundings).find(source);
    Relation relation = found.relation();
    if (aliased && Syntax.operands(item).size() > 2) {
      List<SqlNode> names = Syntax.operands(item).subList(2, Syntax.operands(item).size());
      planning.meanings(surroundings).placed(item, relation.labels());
      relation = relation.relabelled(Lists.transform(names, Syntax::simpleName), item);
    }
    if (!found.isTable()) {
      checkLabels(relation, source);
      if (!relation.rows().canMerge(relation.values(), !padded.isEmpty())) {
        relation = relation.stored(planning, false);
      }
      if (planning.changingReads() != changingReads) {
        relation = new Relation(relation.columns(), relation.values(), relation.rows().readOnce());
      }
    }
    relation = padded.contains(item) ? relation.nullable() : relation;
    return aliased
        ? source(relation, null, Syntax.simpleName(Syntax.operand(item, 1)))
        : source(relation, found.schema(), found.name());
  }

  private static void checkLabels(Relation relation, SqlNode source) {
    Set<String> seen = new HashSet<>();
    for (String label : relation.labels()) {
      if (!seen.add(label)) {
        throw Syntax.error(
            source,
            SqlState.DUPLICATE_COLUMN,
            "A subquery in FROM has two columns named \"" + label + "\"; give one an alias");
      }
    }
  }

  Bound source(Relation relation, @Nullable String schema, String name) {
    From.Source source = new From.Source(relation.rows(), relation.values()::get);
    List<NamedColumn> columns = new ArrayList<>();
    for (ResultColumn column : relation.columns()) {
      int place = columns.size();
      columns.add(new NamedColumn(column, () -> source.column(place, column.label())));
    }
    return new Bound(source, Names.of(new Names.Range(schema, name, columns), surroundings));
  }

  /**
   * A comma binds more loosely than JOIN. That only shows in some joins; the ON clause of any other
   * may also name the tables before a comma.
   */
  private Bound joins(SqlJoin last) {
    List<SqlJoin> chain = new ArrayList<>();
    SqlNode first = last;
    while (first instanceof SqlJoin join) {
      chain.add(0, join);
      first = join.getLeft();
    }
    Bound beforeComma = null;
    Bound current = item(first);
    for (int i = 0; i < chain.size(); i++) {
      SqlJoin join = chain.get(i);
      Bound right = item(join.getRight());
      if (join.getJoinType() == JoinType.COMMA && standsApart(chain.subList(i + 1, chain.size()))) {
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
    Names names = left.names.join(right.names, left.names.columns(), right.names.columns());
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
    int inFront = left.shared;
    for (SqlIdentifier name : sharedNames) {
      NamedColumn ours = shared(left.names, name);
      NamedColumn theirs = shared(right.names, name);
      if (!rightColumns.remove(theirs)) {
        continue;
      }
      List<Term> both = List.of(ours.term().get(), theirs.term().get());
      equalities.add(expressions.call("=", both, name));
      NamedColumn kept =
          switch (join.getJoinType()) {
            case RIGHT -> theirs;
            case FULL ->
                new NamedColumn(
                    ResultColumn.of(
                        ours.name(),
                        Types.common(ours.description().type(), theirs.description().type())),
                    () -> expressions.call("COALESCE", both, name));
            default -> ours;
          };
      int place = leftColumns.indexOf(ours);
      leftColumns.remove(place);
      leftColumns.add(inPlace || place < inFront ? place : inFront++, kept);
    }
    Term on = equalities.isEmpty() ? null : expressions.call("AND", equalities, join);
    return new Bound(
        tree(left, join.getJoinType(), right, on),
        left.names.join(right.names, leftColumns, rightColumns),
        inFront);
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
