package io.dgcc.planner.write;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.key.Access;
import io.dgcc.engine.key.Freedom;
import io.dgcc.planner.scope.Scope;
import io.dgcc.storage.table.Table;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The scope of one write. It notes what is read, and joins the accesses that have one key. */
final class WriteScope extends ForwardingScope {
  private final Map<Key, Access> accesses = new LinkedHashMap<>();
  private boolean callsFunction;

  WriteScope(Scope outer) {
    super(outer);
  }

  @Override
  public @Nullable Expr function(List<String> names, List<Expr> arguments) {
    Expr call = super.function(names, arguments);
    callsFunction |= call != null;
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
