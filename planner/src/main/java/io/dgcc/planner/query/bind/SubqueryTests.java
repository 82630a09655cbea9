package io.dgcc.planner.query.bind;

import io.dgcc.planner.query.join.JoinGroup;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** The subqueries of one WHERE clause that every row must pass, and that can therefore be joins. */
final class SubqueryTests {
  /** Whether each is under a NOT. */
  private final IdentityHashMap<SqlNode, Boolean> candidates = new IdentityHashMap<>();

  private final List<JoinGroup> joins = new ArrayList<>();

  /** Notes the subquery of a condition that is EXISTS or IN, with or without NOT. */
  void consider(SqlNode condition) {
    boolean negated = condition.getKind() == SqlKind.NOT;
    SqlNode test = negated ? Syntax.operand(condition, 0) : condition;
    if (test.getKind() == SqlKind.EXISTS) {
      candidates.put(Syntax.operand(test, 0), negated);
    } else if (test.getKind() == SqlKind.IN || test.getKind() == SqlKind.NOT_IN) {
      candidates.put(Syntax.operand(test, 1), negated != (test.getKind() == SqlKind.NOT_IN));
    }
  }

  /** Whether a row passes by having no match; null if the subquery cannot be a join. */
  @Nullable Boolean isNegated(SqlNode query) {
    return candidates.get(query);
  }

  void add(JoinGroup rows, boolean negated) {
    joins.add(rows.asTest(negated));
  }

  List<JoinGroup> joins() {
    return joins;
  }
}
