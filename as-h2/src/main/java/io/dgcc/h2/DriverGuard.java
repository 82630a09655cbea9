package io.dgcc.h2;

import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Collections;

/**
 * Refuses H2's URLs where the real H2 comes first on the class path, and so {@code org.h2.Driver}
 * is its. {@link DriverManager} loads this as a service. A pool that loads H2's driver by name gets
 * past it, so it also logs the refusal.
 */
public final class DriverGuard extends StandInDriver {
  static {
    if (RealH2.isPresent()) {
      System.getLogger(StandInDriver.class.getName())
          .log(System.Logger.Level.ERROR, RealH2.refusal());
      try {
        for (java.sql.Driver driver : Collections.list(DriverManager.getDrivers())) {
          if (driver.getClass().getName().equals("org.h2.Driver")) {
            DriverManager.deregisterDriver(driver);
          }
        }
        DriverManager.registerDriver(new DriverGuard());
      } catch (SQLException e) {
        throw new ExceptionInInitializerError(e);
      }
    }
  }
}
