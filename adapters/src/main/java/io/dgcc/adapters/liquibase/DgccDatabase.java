package io.dgcc.adapters.liquibase;

import io.dgcc.session.Address;
import io.dgcc.session.Product;
import liquibase.database.DatabaseConnection;
import liquibase.database.core.H2Database;
import liquibase.exception.DatabaseException;
import org.jspecify.annotations.Nullable;

/** Makes Liquibase write H2's SQL for dgcc. A change set names it as {@code dbms="dgcc"}. */
public final class DgccDatabase extends H2Database {
  @Override
  public String getShortName() {
    return Product.VERSION.productName;
  }

  @Override
  protected String getDefaultDatabaseProductName() {
    return getShortName();
  }

  @Override
  public @Nullable String getDefaultDriver(String url) {
    return url.startsWith(Address.PREFIX) ? io.dgcc.driver.Driver.class.getName() : null;
  }

  @Override
  public boolean isCorrectDatabaseImplementation(DatabaseConnection connection)
      throws DatabaseException {
    return getShortName().equals(connection.getDatabaseProductName());
  }

  /** The version of H2 whose SQL dgcc speaks, which is what Liquibase asks this for. */
  @Override
  public int getDatabaseMajorVersion() {
    return 2;
  }

  @Override
  public int getDatabaseMinorVersion() {
    return 5;
  }
}
