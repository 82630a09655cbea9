package io.dgcc.session;

import org.apache.calcite.avatica.DriverVersion;

/** The name and version of the database and its driver. */
public final class Product {
  public static final DriverVersion VERSION =
      new DriverVersion("dgcc JDBC driver", "0.1.0", "dgcc", "0.1.0", false, 0, 1, 0, 1);

  private Product() {}
}
