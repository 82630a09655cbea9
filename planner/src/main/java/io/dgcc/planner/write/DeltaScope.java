package io.dgcc.planner.write;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import io.dgcc.engine.write.Delta;
import io.dgcc.parser.ast.Dml;
import io.dgcc.planner.scope.Scope;
import io.dgcc.planner.scope.SystemTable;
import io.dgcc.planner.text.SqlText;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.QualifiedName;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/**
 * Plans the writes of one statement. It is the scope in which the rows of each can be read by what
 * comes after it.
 */
public final class DeltaScope extends ForwardingScope {
  private final TriggerCalls triggers;
  private final Map<String, SystemTable> changed = new HashMap<>();

  public DeltaScope(Scope outer, TriggerCalls triggers) {
    super(outer);
    this.triggers = triggers;
  }

  /** Plans a write whose rows nothing reads. */
  public PlannedWrite plan(Dml write) {
    return at(
        write, () -> new WritePlanner(write, this, triggers, false).plan(UnaryOperator.identity()));
  }

  /** Plans a write whose rows are read, by this query or else by another write. */
  public PlannedWrite plan(Dml.Changed change, @Nullable SqlNode query) {
    return at(
        change.write(),
        () -> {
          WritePlanner planner = new WritePlanner(change.write(), this, triggers, true);
          List<SqlIdentifier> names = query == null ? List.of() : namesIn(query);
          Set<String> named = Set.copyOf(Lists.transform(names, Names::last));
          boolean starred = names.stream().anyMatch(SqlIdentifier::isStar);
          ImmutableList<Column> shown =
              planner.columns().stream()
                  .filter(column -> column.visible() || named.contains(column.name()))
                  .collect(toImmutableList());
          if (starred && !shown.stream().allMatch(Column::visible)) {
            throw DbException.unsupported("A star beside an invisible column of changed rows");
          }
          // RETURNING reads only what it names, so its key need have no other column.
          boolean narrow = change.version() == Dml.Version.RETURNED && !starred;
          Delta delta =
              planner.report(change.version(), shown, column -> !narrow || named.contains(column));
          PlannedWrite planned = planner.plan(delta::around);
          changed.put(
              change.name(),
              new SystemTable(
                  new QualifiedName(schema(), change.name()), shown, false, delta::rows));
          return planned;
        });
  }

  private static List<SqlIdentifier> namesIn(SqlNode query) {
    return SyntaxTree.nodes(List.of(query))
        .filter(SqlIdentifier.class::isInstance)
        .map(SqlIdentifier.class::cast)
        .toList();
  }

  private static PlannedWrite at(Dml write, Supplier<PlannedWrite> planning) {
    try {
      return planning.get();
    } catch (DbException failure) {
      throw SqlText.at(write.pos(), failure);
    }
  }

  @Override
  public @Nullable SystemTable systemTable(QualifiedName name) {
    SystemTable rows = changed.get(name.name());
    return rows != null ? rows : super.systemTable(name);
  }
}
