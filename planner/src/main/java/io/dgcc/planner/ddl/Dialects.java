package io.dgcc.planner.ddl;

import com.google.common.base.Ascii;
import com.google.common.base.Enums;
import com.google.common.collect.ImmutableSet;
import io.dgcc.parser.ast.Ddl;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Dialect;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.type.Literals;

/** Changes the settings that say what SQL means. */
final class Dialects {
  private static final ImmutableSet<String> MISSING_MODES =
      ImmutableSet.of("DB2", "DERBY", "HSQLDB", "MSSQLSERVER", "ORACLE");

  private static final String MODES = "REGULAR, STRICT, LEGACY, PostgreSQL, MySQL and MariaDB";

  private Dialects() {}

  static void set(CatalogDraft catalog, Ddl.SetDialect set) {
    Dialect old = catalog.catalog().dialect();
    boolean ofMode = set.setting() == Ddl.DialectSetting.MODE;
    Dialect.Variant variant =
        ofMode
            ? Enums.getIfPresent(Dialect.Variant.class, Ascii.toUpperCase(set.value())).orNull()
            : old.variant();
    Dialect next =
        new Dialect(
            variant != null ? variant.mode() : ofMode ? mode(set.value()) : old.mode(),
            variant,
            set.setting() == Ddl.DialectSetting.DEFAULT_NULL_ORDERING ? ordering(set) : old.nulls(),
            set.setting() == Ddl.DialectSetting.IGNORECASE ? flag(set) : old.ignoreCase(),
            set.setting() == Ddl.DialectSetting.REFERENTIAL_INTEGRITY
                ? flag(set)
                : old.referentialIntegrity(),
            set.setting() == Ddl.DialectSetting.H2_CONSTRAINT_NAMES ? flag(set) : old.h2Names());
    if (next.equals(old)) {
      return;
    }
    catalog.edit().dialect(next);
    if (next.mode() != old.mode() || next.ignoreCase() != old.ignoreCase()) {
      catalog.catalog().tables().values().forEach(table -> reread(catalog, table));
      Dependents.requireAll(catalog);
    }
  }

  /**
   * A table keeps its types. Its checks may now judge otherwise, so its rows need not pass them.
   */
  private static void reread(CatalogDraft catalog, Table table) {

    if (!table.spec().checks().isEmpty()) {
      TableStore.change(
          catalog,
          table,
          draft ->
              draft.checks.replaceAll(
                  check -> new TableSpec.Check(check.name(), check.sql(), check.columns(), true)));
    }
  }

  private static Dialect.Mode mode(String written) {
    String name = Ascii.toUpperCase(written);
    if (MISSING_MODES.contains(name)) {
      throw DbException.unsupported("MODE=" + written + " (any mode but " + MODES + ")");
    }
    return Enums.getIfPresent(Dialect.Mode.class, name)
        .toJavaUtil()
        .orElseThrow(
            () ->
                SqlState.UNKNOWN_MODE.error(
                    "Unknown mode " + Literals.excerpt(written) + "; the modes are " + MODES));
  }

  private static Dialect.NullOrdering ordering(Ddl.SetDialect set) {
    return Enums.getIfPresent(Dialect.NullOrdering.class, Ascii.toUpperCase(set.value()))
        .toJavaUtil()
        .orElseThrow(() -> invalid(set, "LOW, HIGH, FIRST or LAST"));
  }

  private static boolean flag(Ddl.SetDialect set) {
    return switch (Ascii.toUpperCase(set.value())) {
      case "TRUE", "ON", "YES", "1" -> true;
      case "FALSE", "OFF", "NO", "0" -> false;
      default -> throw invalid(set, "TRUE or FALSE");
    };
  }

  private static DbException invalid(Ddl.SetDialect set, String expected) {
    return SqlState.INVALID_VALUE.error(
        set.setting() + " must be " + expected + ", not " + Literals.excerpt(set.value()));
  }
}
