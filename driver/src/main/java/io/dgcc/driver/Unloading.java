package io.dgcc.driver;

import io.dgcc.session.Client;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.runtime.ObjectMethods;
import java.sql.DriverAction;
import java.util.List;
import org.slf4j.LoggerFactory;

/** Lets go of the class loader when a container deregisters the driver to unload an application. */
final class Unloading implements DriverAction {
  @Override
  public void deregister() {
    if (!canBeUnloaded()) {
      // The program may connect again, and must then find what it left in memory.
      return;
    }
    Client.closeUnusedDatabases();
    if (Runtime.version().feature() == 17) {
      forgetRecords();
    }
  }

  private static boolean canBeUnloaded() {
    ClassLoader own = Unloading.class.getClassLoader();
    ClassLoader lasting = ClassLoader.getSystemClassLoader();
    while (lasting != null && !lasting.equals(own)) {
      lasting = lasting.getParent();
    }
    return own != null && lasting == null;
  }

  /**
   * Java 17 keeps, in static caches of one entry, the last record whose equals, hashCode or
   * toString it linked. Linking them for one of the JDK's own classes puts that in its place.
   */
  private static void forgetRecords() {
    try {
      MethodHandle getter = MethodHandles.identity(String.class);
      for (String method : List.of("equals", "hashCode", "toString")) {
        ObjectMethods.bootstrap(
            MethodHandles.lookup(), method, MethodHandle.class, String.class, "value", getter);
      }
    } catch (Throwable e) {
      LoggerFactory.getLogger(Driver.class).debug("The JDK may keep dgcc's class loader", e);
    }
  }
}
