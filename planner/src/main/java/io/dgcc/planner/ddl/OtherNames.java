package io.dgcc.planner.ddl;

import com.google.common.collect.Maps;
import io.dgcc.engine.expr.Constant;
import io.dgcc.parser.ast.Ddl;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.ConstantSpec;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.table.Catalog;
import java.util.List;

/** Constants and synonyms, which are other names for values and for tables. */
final class OtherNames {
  private OtherNames() {}

  static void createConstant(CatalogDraft catalog, Ddl.CreateConstant create) {
    QualifiedName name = catalog.qualifyNew(create.name());
    if (!catalog.catalog().constants().containsKey(name)) {
      Constant value = Operands.evaluate(create.value(), catalog.context);
      catalog
          .edit()
          .constants
          .put(
              name,
              new ConstantSpec(name, value.type(), value.eval(catalog.context.frame()), null));
    } else if (!create.ifNotExists()) {
      throw SqlState.CONSTANT_EXISTS.error("Constant \"" + name + "\" already exists");
    }
  }

  static ConstantSpec findConstant(CatalogDraft catalog, QualifiedName name) {
    ConstantSpec constant = catalog.catalog().constants().get(name);
    if (constant == null) {
      throw SqlState.CONSTANT_NOT_FOUND.error("Constant \"" + name + "\" not found");
    }
    return constant;
  }

  static void createSynonym(CatalogDraft catalog, Ddl.CreateSynonym create) {
    QualifiedName name = catalog.qualifyNew(create.name());
    QualifiedName target = catalog.qualify(create.target());
    QualifiedName old = catalog.catalog().synonyms().get(name);
    if (catalog.hasRelation(name) && (old == null || !create.orReplace())) {
      if (old != null && create.ifNotExists()) {
        return;
      }
      throw TableCreation.exists(name);
    } else if (!isTarget(catalog.catalog(), target)) {
      throw CatalogDraft.notFound(
          SqlState.TABLE_NOT_FOUND, "Table", target, catalog.catalog().tables());
    } else if (target.equals(old)) {
      return;
    } else if (old != null) {
      // What uses it may be older than the new target, and so could not be created again.
      catalog.edit().synonyms.remove(name);
      Dependents.recheck(catalog, name);
    }
    catalog.edit().synonyms.put(name, target);
  }

  private static boolean isTarget(Catalog catalog, QualifiedName name) {
    return catalog.tables().containsKey(name) || catalog.views().containsKey(name);
  }

  static List<QualifiedName> synonymsOf(Catalog catalog, QualifiedName target) {
    return List.copyOf(Maps.filterValues(catalog.synonyms(), target::equals).keySet());
  }

  /** Has the synonyms of a table or a view follow it to its new name. */
  static void follow(CatalogDraft catalog, QualifiedName old, QualifiedName name) {
    synonymsOf(catalog.catalog(), old)
        .forEach(synonym -> catalog.edit().synonyms.put(synonym, name));
  }

  /** Drops the synonyms of what has been dropped. */
  static void dropOrphans(CatalogDraft catalog) {
    Catalog now = catalog.catalog();
    now.synonyms()
        .forEach(
            (synonym, target) -> {
              if (!isTarget(now, target)) {
                catalog.edit().synonyms.remove(synonym);
              }
            });
  }
}
