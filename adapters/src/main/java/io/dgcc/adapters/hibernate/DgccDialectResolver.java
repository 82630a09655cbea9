package io.dgcc.adapters.hibernate;

import io.dgcc.session.Product;
import org.hibernate.dialect.Dialect;
import org.hibernate.engine.jdbc.dialect.spi.DialectResolutionInfo;
import org.hibernate.engine.jdbc.dialect.spi.DialectResolver;
import org.jspecify.annotations.Nullable;

/** Recognises dgcc by its name. */
public final class DgccDialectResolver implements DialectResolver {
  @Override
  public @Nullable Dialect resolveDialect(DialectResolutionInfo info) {
    return Product.VERSION.productName.equals(info.getDatabaseName()) ? new DgccDialect() : null;
  }
}
