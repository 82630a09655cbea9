package io.dgcc.storage.schema;

import com.google.common.collect.ImmutableList;
import org.jspecify.annotations.Nullable;

/**
 * A row trigger, as the whole text of the statement that created it. It is in its table's schema,
 * where its names are looked up.
 *
 * @param before whether it runs before the row changes
 * @param columns those after {@code UPDATE OF}; with none, any update fires it
 * @param rank the triggers of a table fire in the order of their ranks
 */
public record TriggerSpec(
    QualifiedName name,
    QualifiedName table,
    boolean before,
    Event event,
    ImmutableList<String> columns,
    String sql,
    int rank,
    int order,
    @Nullable String comment)
    implements Definition {
  /** What happens to a row. */
  public enum Event {
    INSERT,
    UPDATE,
    DELETE
  }

  @Override
  public String kind() {
    return "TRIGGER";
  }

  @Override
  public TriggerSpec with(String text, int place) {
    return new TriggerSpec(name, table, before, event, columns, text, rank, place, comment);
  }

  public TriggerSpec withRank(int changed) {
    return new TriggerSpec(name, table, before, event, columns, sql, changed, order, comment);
  }

  public TriggerSpec withComment(@Nullable String changed) {
    return new TriggerSpec(name, table, before, event, columns, sql, rank, order, changed);
  }
}
