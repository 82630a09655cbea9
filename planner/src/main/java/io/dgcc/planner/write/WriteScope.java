package io.dgcc.planner.write;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.key.Access;
import io.dgcc.engine.key.Freedom;
import io.dgcc.engine.query.OncePerRow;
import io.dgcc.engine.write.Generated;
import io.dgcc.planner.postgres.PgCatalog;
import io.dgcc.planner.scope.Scope;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.Semantics;
import io.dgcc.storage.table.Table;
import java.util.Collection;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** The scope of one write. It notes what is read, and joins the accesses that have one key. */
final class WriteScope extends ForwardingScope {
  private final Map<Key, Access> accesses = new LinkedHashMap<>();
  private boolean callsFunction;
  private final IdentityHashMap<SqlNode, RowDraws> draws = new IdentityHashMap<>();

  /** The columns of the row that an upsert did not insert, by their qualified names. */
  private final Map<List<String>, Expr> excluded = new HashMap<>();

  /** Where one written row keeps the values that it has drawn from sequences. */
  static final class RowDraws {
    private final Map<QualifiedName, Integer> places = new HashMap<>();

    /**
     * Has the row's value for a column, which is evaluated before the others, start its draws
     * afresh.
     */
    void startAt(Map<Integer, Expr> row, Function<Collection<Integer>, Integer> first) {
      if (!places.isEmpty()) {
        row.computeIfPresent(
            first.apply(row.keySet()),
            (column, value) -> Generated.startingRow(value, places.values()));
      }
    }
  }

  WriteScope(Scope outer) {
    super(outer);
  }

  @Override
  public @Nullable Expr function(List<String> names, List<Expr> arguments) {
    Expr call = super.function(names, arguments);
    // Those of PostgreSQL's catalogue read no table.
    callsFunction |=
        call != null
            && (!names.get(0).equals(PgCatalog.SCHEMA)
                || call.dependency() == Expr.Dependency.DATA);
    return call;
  }

  @Override
  public void declare(Access access) {
    accesses.merge(new Key(access.resource(), access.prefix()), access, Access::plus);
  }

  /** Says how the writes to a resource that have been declared are free. */
  void free(long resource, Freedom freedom) {
    accesses.replaceAll(
        (key, access) ->
            key.resource == resource && access.writes() != 0 ? access.freed(freedom) : access);
  }

  /** Has the values of a row, once they are planned, draw from each sequence only once. */
  RowDraws shareDraws(List<SqlNode> row) {
    RowDraws shared = new RowDraws();
    // The first release drew twice where the sequence was spelled in two ways.
    if (catalog().semantics() != Semantics.V1) {
      SyntaxTree.repeatedDraws(row).forEach(call -> draws.put(call, shared));
    }
    return shared;
  }

  @Override
  public Expr oncePerRow(SqlNode call, QualifiedName sequence, Expr draw) {
    RowDraws row = draws.get(call);
    return row == null
        ? draw
        : new OncePerRow(draw, row.places.computeIfAbsent(sequence, absent -> allocateValues(1)));
  }

  void exclude(String row, String column, Expr value) {
    excluded.put(List.of(row, column), value);
  }

  @Override
  public @Nullable Expr variable(SqlIdentifier name) {
    Expr value = excluded.get(name.names);
    return value != null ? value : super.variable(name);
  }

  boolean callsFunction() {
    return callsFunction;
  }

  /** Whether anything that was planned so far may read the table. */
  boolean mayRead(Table table) {
    return callsFunction
        || accesses.keySet().stream().anyMatch(key -> key.resource == table.conflictId());
  }

  /** Declares the accesses to the scope around this one. */
  void close() {
    accesses.values().forEach(super::declare);
  }

  private record Key(long resource, List<Access.Part> prefix) {}
}
