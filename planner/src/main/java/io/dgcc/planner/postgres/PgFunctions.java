package io.dgcc.planner.postgres;

import com.google.common.base.Suppliers;
import com.google.common.collect.ImmutableMap;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.apply.Application;
import io.dgcc.planner.scope.Scope;
import io.dgcc.planner.scope.Standpoint;
import io.dgcc.storage.table.Catalog;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The functions of {@code PG_CATALOG}: those of PostgreSQL's that dgcc lacks or gives another
 * meaning, and those that the dialect writes for operators. Stored SQL may name any of them.
 */
public final class PgFunctions {
  private static final ImmutableMap<String, Library.Entry> ALL = gather();

  private PgFunctions() {}

  private static ImmutableMap<String, Library.Entry> gather() {
    Library library = new Library();
    CastFunctions.addTo(library);
    NumberFunctions.addTo(library);
    TextFunctions.addTo(library);
    Regexes.addTo(library);
    TimeFunctions.addTo(library);
    ArrayFunctions.addTo(library);
    JsonFunctions.addTo(library);
    CatalogFunctions.addTo(library);
    Privileges.addTo(library);
    SessionFunctions.addTo(library);
    return library.entries.build();
  }

  public static boolean exists(String name) {
    return ALL.containsKey(name);
  }

  /** Whether a client that calls a function of this name, with no schema, means one of these. */
  public static boolean isNamedByClients(String name) {
    Library.Entry function = ALL.get(name);
    return function != null && !function.internal();
  }

  /** A call of the function of this name, if there is one. */
  public static @Nullable Expr call(String name, List<Expr> arguments, Scope scope) {
    Library.Entry function = ALL.get(name);
    if (function == null) {
      return null;
    }
    new Application(name, arguments).expect(function.least(), function.most());
    Catalog catalog = scope.catalog();
    Standpoint from = scope.standpoint();
    return function
        .builder()
        .apply(
            new Call(
                name,
                arguments,
                from,
                Suppliers.memoize(() -> PgCatalog.of(catalog.listed(from.temporarySchema()))),
                scope::expect));
  }
}
