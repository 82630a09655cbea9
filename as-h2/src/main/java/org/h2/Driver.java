package org.h2;

import io.dgcc.h2.StandInDriver;
import java.sql.DriverManager;
import java.sql.SQLException;

/**
 * The driver for {@code jdbc:h2:} URLs. Libraries take this class's presence to mean that H2 is
 * there.
 */
public class Driver extends StandInDriver {
  private static final Driver INSTANCE = new Driver();
  private static boolean registered;

  static {
    load();
  }

  /** Registers the driver, if it is not registered. */
  public static synchronized Driver load() {
    if (!registered) {
      try {
        DriverManager.registerDriver(INSTANCE);
      } catch (SQLException e) {
        throw new IllegalStateException(e);
      }
      registered = true;
    }
    return INSTANCE;
  }

  public static synchronized void unload() {
    try {
      DriverManager.deregisterDriver(INSTANCE);
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
    registered = false;
  }
}
