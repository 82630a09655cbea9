package io.dgcc.driver.metadata;

import io.dgcc.session.Product;
import java.sql.DatabaseMetaData;

/** The names and versions of the database and the driver. */
interface Versions extends DatabaseMetaData {
  @Override
  default String getDatabaseProductName() {
    return Product.VERSION.productName;
  }

  @Override
  default String getDatabaseProductVersion() {
    return Product.VERSION.productVersion;
  }

  @Override
  default String getDriverName() {
    return Product.VERSION.name;
  }

  @Override
  default String getDriverVersion() {
    return Product.VERSION.versionString;
  }

  @Override
  default int getDriverMajorVersion() {
    return Product.VERSION.majorVersion;
  }

  @Override
  default int getDriverMinorVersion() {
    return Product.VERSION.minorVersion;
  }

  @Override
  default int getDatabaseMajorVersion() {
    return Product.VERSION.databaseMajorVersion;
  }

  @Override
  default int getDatabaseMinorVersion() {
    return Product.VERSION.databaseMinorVersion;
  }

  @Override
  default int getJDBCMajorVersion() {
    return 4;
  }

  @Override
  default int getJDBCMinorVersion() {
    return 3;
  }
}
