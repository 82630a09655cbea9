package io.dgcc.adapters.flyway;

import io.dgcc.session.Address;
import io.dgcc.session.Product;
import java.sql.Connection;
import java.sql.Types;
import org.flywaydb.core.api.ResourceProvider;
import org.flywaydb.core.api.configuration.Configuration;
import org.flywaydb.core.internal.database.base.BaseDatabaseType;
import org.flywaydb.core.internal.database.base.Database;
import org.flywaydb.core.internal.database.h2.H2Parser;
import org.flywaydb.core.internal.jdbc.JdbcConnectionFactory;
import org.flywaydb.core.internal.jdbc.StatementInterceptor;
import org.flywaydb.core.internal.parser.Parser;
import org.flywaydb.core.internal.parser.ParserContext;
import org.flywaydb.core.internal.parser.ParsingContext;

/** Recognises dgcc by its URL and its name. */
public final class DgccDatabaseType extends BaseDatabaseType {
  @Override
  public String getName() {
    return Product.VERSION.productName;
  }

  @Override
  public int getNullType() {
    return Types.NULL;
  }

  @Override
  public boolean handlesJDBCUrl(String url) {
    return url.startsWith(Address.PREFIX);
  }

  @Override
  public String getDriverClass(String url, ClassLoader loader) {
    return io.dgcc.driver.Driver.class.getName();
  }

  @Override
  public boolean handlesDatabaseProductNameAndVersion(
      String name, String version, Connection connection) {
    return name.startsWith(getName() + " ");
  }

  @Override
  public Database<?> createDatabase(
      Configuration configuration,
      JdbcConnectionFactory connections,
      StatementInterceptor interceptor) {
    return new MigratedDatabase(configuration, connections, interceptor);
  }

  /** Hands each migration over whole, since the driver knows where the body of a procedure ends. */
  @Override
  public Parser createParser(
      Configuration configuration, ResourceProvider resources, ParsingContext parsing) {
    return new H2Parser(configuration, parsing) {
      @Override
      protected boolean isDelimiter(
          String next, ParserContext context, int column, int columnIgnoringSpaces) {
        return false;
      }
    };
  }
}
