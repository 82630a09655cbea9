/**
 * The driver on the module path. dgcc's other jars and Calcite's are automatic modules: requiring
 * one of those brings them all, but they cannot require the named modules that they use, so this
 * does it for them. It is open because JMX, pools and dgcc's adapters reach into it.
 */
@SuppressWarnings("requires-automatic")
open module io.dgcc.driver {
  requires transitive java.sql;
  requires java.management;
  requires io.dgcc.planner;
  requires com.fasterxml.jackson.annotation;
  requires com.fasterxml.jackson.core;
  requires com.google.common;
  requires org.jooq.joou;
  requires org.objectweb.asm;
  requires org.slf4j;

  exports io.dgcc.driver;

  provides java.sql.Driver with
      io.dgcc.driver.Driver;
}
