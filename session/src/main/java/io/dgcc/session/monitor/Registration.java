package io.dgcc.session.monitor;

import java.lang.management.ManagementFactory;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import javax.management.InstanceAlreadyExistsException;
import javax.management.JMException;
import javax.management.MBeanServerFactory;
import javax.management.ObjectName;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * A database's place in the platform's MBean server. Starting that server takes a tenth of a second
 * or more, so where nobody has started it yet, that waits until the first answers are out.
 */
final class Registration {
  private static final long DELAY_MILLIS = 1_500;

  private final Figures figures;
  private final CountDownLatch closed = new CountDownLatch(1);
  private @Nullable ObjectName name;

  Registration(Figures figures) {
    this.figures = figures;
  }

  void start(String url) {
    if (ModuleLayer.boot().findModule("java.management").isEmpty()) {
      return;
    }
    if (Server.isRunning()) {
      register(url);
      return;
    }
    Thread later = new Thread(null, () -> registerLater(url), "dgcc-jmx", 0, false);
    later.setDaemon(true);
    later.start();
  }

  private void registerLater(String url) {
    try {
      if (!closed.await(DELAY_MILLIS, TimeUnit.MILLISECONDS)) {
        register(url);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized void register(String url) {
    if (closed.getCount() > 0) {
      name = Server.add(figures, url);
    }
  }

  synchronized void close() {
    closed.countDown();
    if (name != null) {
      Server.remove(name);
      name = null;
    }
  }

  /** A class of its own, so that a runtime without JMX never loads it. */
  private static final class Server {
    static boolean isRunning() {
      return !MBeanServerFactory.findMBeanServer(null).isEmpty();
    }

    static @Nullable ObjectName add(Figures figures, String url) {
      for (int instance = 1; ; instance++) {
        try {
          ObjectName name =
              new ObjectName(
                  "io.dgcc:type=Database,name="
                      + ObjectName.quote(url)
                      + (instance == 1 ? "" : ",instance=" + instance));
          return ManagementFactory.getPlatformMBeanServer()
              .registerMBean(figures, name)
              .getObjectName();
        } catch (InstanceAlreadyExistsException taken) {
          // Private databases share a URL, as do those of two class loaders.
        } catch (JMException | SecurityException e) {
          LoggerFactory.getLogger(Monitor.class).warn("Cannot show {} over JMX", url, e);
          return null;
        }
      }
    }

    static void remove(ObjectName name) {
      try {
        ManagementFactory.getPlatformMBeanServer().unregisterMBean(name);
      } catch (JMException e) {
        LoggerFactory.getLogger(Monitor.class).debug("{} was removed already", name, e);
      }
    }
  }
}
