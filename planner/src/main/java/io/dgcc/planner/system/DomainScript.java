package io.dgcc.planner.system;

import io.dgcc.storage.schema.DomainSpec;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.type.Literals;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Domains as SQL. */
final class DomainScript {
  private DomainScript() {}

  /** The domains, each after its parent. */
  static List<DomainSpec> inOrder(Catalog catalog) {
    return catalog.domains().values().stream()
        .sorted(Comparator.comparingLong(domain -> domain.value().domains().count()))
        .toList();
  }

  /** A domain's expressions may cast to any other domain, so they come when all exist. */
  static List<String> create(Catalog catalog) {
    List<String> statements = new ArrayList<>();
    inOrder(catalog)
        .forEach(
            domain ->
                statements.add(
                    "CREATE DOMAIN "
                        + domain.name().toSql()
                        + " AS "
                        + TableText.type(domain.value(), catalog)));
    return statements;
  }

  static List<String> defaults(Catalog catalog) {
    List<String> statements = new ArrayList<>();
    for (DomainSpec domain : inOrder(catalog)) {
      if (domain.value().defaultSql() != null) {
        statements.add(alter(domain) + "SET DEFAULT " + domain.value().defaultSql());
      }
      if (domain.value().onUpdateSql() != null) {
        statements.add(alter(domain) + "SET ON UPDATE " + domain.value().onUpdateSql());
      }
    }
    return statements;
  }

  /** The checks, which older rows may break, and the comments. */
  static List<String> checks(Catalog catalog) {
    List<String> statements = new ArrayList<>();
    for (DomainSpec domain : inOrder(catalog)) {
      for (DomainSpec.Check check : domain.checks()) {
        statements.add(
            alter(domain)
                + "ADD CONSTRAINT "
                + QualifiedName.quote(check.name())
                + (check.comment() == null ? "" : " COMMENT " + Literals.quote(check.comment()))
                + " CHECK ("
                + check.sql()
                + ") NOCHECK");
      }
      SchemaScript.comment("DOMAIN " + domain.name().toSql(), domain.value().comment())
          .forEach(statements::add);
    }
    return statements;
  }

  private static String alter(DomainSpec domain) {
    return "ALTER DOMAIN " + domain.name().toSql() + " ";
  }
}
