package io.dgcc.session.monitor;

import org.slf4j.LoggerFactory;

/** Starts SLF4J without its complaint that the application has chosen no logger. */
public final class Logging {
  private static final String VERBOSITY = "slf4j.internal.verbosity";

  private Logging() {}

  /** Has no effect if the application has a logger, or has started SLF4J itself. */
  public static synchronized void start() {
    ClassLoader loader = LoggerFactory.class.getClassLoader();
    if (loader != null
        && System.getProperty(VERBOSITY) == null
        && loader.getResource("META-INF/services/org.slf4j.spi.SLF4JServiceProvider") == null
        && loader.getResource("org/slf4j/impl/StaticLoggerBinder.class") == null) {
      System.setProperty(VERBOSITY, "ERROR");
      try {
        LoggerFactory.getILoggerFactory();
      } finally {
        System.clearProperty(VERBOSITY);
      }
    }
  }
}
