package io.dgcc.planner.ddl;

import io.dgcc.parser.ast.TypeName;
import io.dgcc.planner.text.SqlText;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.schema.DomainSpec;
import io.dgcc.storage.type.DataType;
import org.jspecify.annotations.Nullable;

/** What the name of a type stands for in the definition of a column or a domain. */
record DeclaredType(DataType type, @Nullable DomainSpec domain) {

  static DeclaredType of(CatalogDraft catalog, TypeName name) {
    DomainSpec domain = SqlText.domain(name, catalog.catalog(), catalog.context.schema());
    if (domain == null) {
      return new DeclaredType(SqlText.type(name, catalog.catalog()), null);
    } else if (name.arrayLengths().isEmpty()) {
      return new DeclaredType(domain.type(), domain);
    } else if (!domain.asTable().allChecks().isEmpty()) {
      throw SqlText.at(name.pos(), DbException.unsupported("An array of a domain that has checks"));
    }
    return new DeclaredType(SqlText.withArrays(domain.type(), name), null);
  }
}
