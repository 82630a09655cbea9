package io.dgcc.adapters.hibernate;

import io.dgcc.driver.error.Violation;
import java.sql.SQLException;
import org.hibernate.dialect.DatabaseVersion;
import org.hibernate.dialect.Dialect;
import org.hibernate.dialect.H2Dialect;
import org.hibernate.exception.spi.ViolatedConstraintNameExtractor;
import org.hibernate.metamodel.mapping.EntityMappingType;
import org.hibernate.metamodel.spi.RuntimeModelCreationContext;
import org.hibernate.query.sqm.mutation.spi.SqmMultiTableMutationStrategy;
import org.jspecify.annotations.Nullable;

/** H2's dialect, as of the version whose SQL dgcc speaks. */
public class DgccDialect extends H2Dialect {
  public DgccDialect() {
    super(DatabaseVersion.make(2, 5, 252));
  }

  @Override
  public ViolatedConstraintNameExtractor getViolatedConstraintNameExtractor() {
    return DgccDialect::constraintOf;
  }

  private static @Nullable String constraintOf(SQLException failure) {
    Violation violation = Violation.of(failure);
    return violation == null ? null : violation.constraint();
  }

  /**
   * A bulk change of an entity that spans tables marks its ids with its session, as Hibernate does
   * by default. H2's way reads a whole shared table, so two serializable transactions would
   * deadlock on it.
   */
  @Override
  public SqmMultiTableMutationStrategy getFallbackSqmMutationStrategy(
      EntityMappingType entity, RuntimeModelCreationContext context) {
    return new Dialect(getVersion()) {}.getFallbackSqmMutationStrategy(entity, context);
  }
}
