package io.dgcc.adapters.hibernate;

import org.hibernate.dialect.DatabaseVersion;
import org.hibernate.dialect.Dialect;
import org.hibernate.dialect.H2Dialect;
import org.hibernate.dialect.temptable.TemporaryTableKind;
import org.hibernate.metamodel.mapping.EntityMappingType;
import org.hibernate.metamodel.spi.RuntimeModelCreationContext;
import org.hibernate.query.spi.DomainQueryExecutionContext;
import org.hibernate.query.sqm.internal.DomainParameterXref;
import org.hibernate.query.sqm.mutation.spi.MultiTableHandlerBuildResult;
import org.hibernate.query.sqm.mutation.spi.SqmMultiTableInsertStrategy;
import org.hibernate.query.sqm.mutation.spi.SqmMultiTableMutationStrategy;
import org.hibernate.query.sqm.tree.insert.SqmInsertStatement;
import org.jspecify.annotations.Nullable;

/** H2's dialect, as of the version whose SQL dgcc speaks. */
public class DgccDialect extends H2Dialect {
  public DgccDialect() {
    super(DatabaseVersion.make(2, 5, 252));
  }

  /**
   * A bulk change of an entity that spans tables keeps its ids in an ordinary table, as Hibernate
   * does by default.
   */
  @Override
  public SqmMultiTableMutationStrategy getFallbackSqmMutationStrategy(
      EntityMappingType entity, RuntimeModelCreationContext context) {
    return new Dialect(getVersion()) {}.getFallbackSqmMutationStrategy(entity, context);
  }

  @Override
  @SuppressWarnings({"deprecation", "removal"}) // Hibernate 6 asks this.
  public TemporaryTableKind getSupportedTemporaryTableKind() {
    return TemporaryTableKind.PERSISTENT;
  }

  @Override
  @SuppressWarnings({"deprecation", "removal"}) // Hibernate 6 asks this.
  public @Nullable String getTemporaryTableCreateOptions() {
    return null;
  }

  /**
   * Refuses the rare HQL insert that needs a temporary table, where H2's dialect makes one at every
   * start.
   */
  @Override
  public SqmMultiTableInsertStrategy getFallbackSqmInsertStrategy(
      EntityMappingType entity, RuntimeModelCreationContext context) {
    return new NoTemporaryTable();
  }

  private static final class NoTemporaryTable implements SqmMultiTableInsertStrategy {
    @Override
    public MultiTableHandlerBuildResult buildHandler(
        SqmInsertStatement<?> insert,
        DomainParameterXref parameters,
        DomainQueryExecutionContext context) {
      throw new UnsupportedOperationException(
          "This HQL insert needs a temporary table, which dgcc lacks; persist the entities instead");
    }
  }
}
