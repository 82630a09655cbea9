package io.dgcc.parser;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlWith;
import org.jspecify.annotations.Nullable;

/** Puts together a query's WITH list, terms, set operators, order and limits. */
final class QueryBuilder {
  /** A longer run of one kind of UNION is balanced, so that its depth stays small. */
  private static final int LEFT_DEEP_TERMS = 64;

  private final @Nullable SqlNodeList with;
  private final List<SqlNode> terms = new ArrayList<>();
  private final List<SqlOperator> operators = new ArrayList<>();
  private SqlNodeList order = SqlNodeList.EMPTY;

  QueryBuilder(@Nullable SqlNodeList with, SqlNode first) {
    this.with = with;
    terms.add(first);
  }

  /** INTERSECT binds more tightly than UNION and EXCEPT. */
  void combine(SqlOperator operator, SqlNode term) {
    int last = terms.size() - 1;
    terms.set(last, withTop(terms.get(last)));
    if (operator.getKind() == SqlKind.INTERSECT) {
      terms.set(last, Nodes.call(operator, terms.get(last), withTop(term)));
    } else {
      operators.add(operator);
      terms.add(withTop(term));
    }
  }

  void orderBy(SqlNodeList items) {
    order = items;
  }

  SqlNode build(RowLimits limits) {
    SqlNode query = combined();
    SqlNode top = takeTop(query);
    if (top != null && limits.fetch() != null) {
      throw TokenCursor.invalid(
          "a query cannot have both TOP and another limit", top.getParserPosition());
    }
    SqlNode fetch = top != null ? top : limits.fetch();
    if (with != null) {
      query = new SqlWith(with.getParserPosition().plus(query.getParserPosition()), with, query);
    }
    return order.isEmpty() && limits.offset() == null && fetch == null
        ? query
        : new SqlOrderBy(query.getParserPosition(), query, order, limits.offset(), fetch);
  }

  private SqlNode combined() {
    SqlNode query = terms.get(0);
    int next = 0;
    while (next < operators.size()) {
      SqlOperator operator = operators.get(next);
      List<SqlNode> run = new ArrayList<>(List.of(query));
      while (next < operators.size() && operators.get(next).equals(operator)) {
        run.add(terms.get(++next));
      }
      if (operator.getKind() == SqlKind.UNION && run.size() > LEFT_DEEP_TERMS) {
        query = Nodes.balanced(operator, run);
      } else {
        for (SqlNode term : run.subList(1, run.size())) {
          query = Nodes.call(operator, query, term);
        }
      }
    }
    return query;
  }

  private static SqlNode withTop(SqlNode term) {
    SqlNode top = takeTop(term);
    return top == null
        ? term
        : new SqlOrderBy(term.getParserPosition(), term, SqlNodeList.EMPTY, null, top);
  }

  private static @Nullable SqlNode takeTop(SqlNode term) {
    if (!(term instanceof SqlSelect select)) {
      return null;
    }
    SqlNode top = select.getFetch();
    select.setFetch(null);
    return top;
  }
}
