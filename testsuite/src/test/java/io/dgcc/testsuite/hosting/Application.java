package io.dgcc.testsuite.hosting;

import io.dgcc.driver.DgccConnection;
import io.dgcc.driver.Procedure;
import java.lang.management.ManagementFactory;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Collections;
import java.util.List;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanServer;
import javax.management.ObjectName;

/** An application that uses a bit of everything, with nothing but the JDK and the public API. */
public final class Application {
  private Application() {}

  /** Takes a folder to write in, and prints what it computed. */
  public static void main(String[] arguments) throws Exception {
    MBeanServer server = ManagementFactory.getPlatformMBeanServer();
    for (String place :
        List.of("mem:kept", "mem:lingering;DB_CLOSE_DELAY=600", "file:" + arguments[0] + "/db")) {
      try (Connection connection =
              DriverManager.getConnection("jdbc:dgcc:" + place + ";compileAfter=1");
          Statement statement = connection.createStatement()) {
        statement.execute(
            """
            CREATE TABLE a (id INT PRIMARY KEY, n DECIMAL(9, 2), at DATE DEFAULT DATE '2024-01-31');
            INSERT INTO a (id, n) VALUES (1, 0), (2, 0);
            CREATE PROCEDURE p(IN k INT) MODIFIES SQL DATA BEGIN ATOMIC UPDATE a SET n = n + 1 WHERE id = k; END;
            CREATE VIEW v AS SELECT x.id, SUM(y.n) s, RANK() OVER (ORDER BY x.id) r FROM a x LEFT JOIN a y ON x.id <= y.id GROUP BY x.id
            """);
        Procedure procedure = connection.unwrap(DgccConnection.class).procedure("p");
        for (int i = 0; i < 20; i++) {
          procedure.submit(1 + i % 2).get();
        }
        statement.execute(
            "CHECKPOINT; CALL p(1); SCRIPT; SELECT * FROM information_schema.columns");
        connection.getMetaData().getColumns(null, null, "A", null).close();
        try (ResultSet rows = statement.executeQuery("SELECT SUM(s * r) FROM v")) {
          rows.next();
          System.out.println(rows.getString(1));
        }
        for (ObjectName name : server.queryNames(new ObjectName("io.dgcc:*"), null)) {
          for (MBeanAttributeInfo attribute : server.getMBeanInfo(name).getAttributes()) {
            server.getAttribute(name, attribute.getName());
          }
        }
      }
    }
    DriverManager.getConnection("jdbc:dgcc:file:" + arguments[0] + "/db;IFEXISTS=TRUE").close();
  }

  /** What a servlet container does when it stops an application. */
  public static void stop() throws SQLException {
    // Listing the drivers loads those of the same names that this loader has, so it takes two
    // rounds.
    for (int round = 0; round < 2; round++) {
      for (java.sql.Driver driver : Collections.list(DriverManager.getDrivers())) {
        DriverManager.deregisterDriver(driver);
      }
    }
  }
}
