package io.dgcc.storage.schema;

import com.google.common.collect.ImmutableList;
import org.jspecify.annotations.Nullable;

/**
 * A view.
 *
 * @param querySchema the schema in which the query's unqualified names are looked up
 */
public record ViewSpec(
    QualifiedName name,
    ImmutableList<Column> columns,
    String querySql,
    String querySchema,
    int order,
    @Nullable String comment)
    implements Definition {

  @Override
  public String sql() {
    return querySql;
  }

  @Override
  public String kind() {
    return "VIEW";
  }

  @Override
  public ViewSpec with(String sql, int place) {
    return new ViewSpec(name, columns, sql, querySchema, place, comment);
  }

  public ViewSpec withName(QualifiedName changed) {
    return new ViewSpec(changed, columns, querySql, querySchema, order, comment);
  }
}
