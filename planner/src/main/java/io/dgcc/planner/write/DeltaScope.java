package io.dgcc.planner.write;

import com.google.common.collect.Lists;
import io.dgcc.engine.write.Delta;
import io.dgcc.parser.ast.Dml;
import io.dgcc.planner.scope.Scope;
import io.dgcc.planner.scope.SystemTable;
import io.dgcc.planner.text.SqlText;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.schema.QualifiedName;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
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

  /** Plans a write whose rows are read, by this query if it has RETURNING. */
  public PlannedWrite plan(Dml.Changed change, @Nullable SqlNode query) {
    return at(
        change.write(),
        () -> {
          WritePlanner planner = new WritePlanner(change.write(), this, triggers, true);
          Delta delta =
              planner.report(
                  change.version(),
                  query != null && change.version() == Dml.Version.RETURNED
                      ? namedIn(query)
                      : any -> true);
          PlannedWrite planned = planner.plan(delta::around);
          changed.put(
              change.name(),
              new SystemTable(
                  new QualifiedName(schema(), change.name()),
                  planner.columns(),
                  false,
                  delta::rows));
          return planned;
        });
  }

  /** Whether a query may read a column, so that its key need have no other. */
  private static Predicate<String> namedIn(SqlNode query) {
    List<SqlIdentifier> names =
        SyntaxTree.nodes(List.of(query))
            .filter(SqlIdentifier.class::isInstance)
            .map(SqlIdentifier.class::cast)
            .toList();
    return names.stream().anyMatch(SqlIdentifier::isStar)
        ? any -> true
        : Set.copyOf(Lists.transform(names, Names::last))::contains;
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
