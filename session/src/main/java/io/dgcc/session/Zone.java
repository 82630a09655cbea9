package io.dgcc.session;

import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/** A connection's time zone. Its results and arrays share it, and so follow SET TIME ZONE. */
public final class Zone {
  private volatile ZoneId id = ZoneId.systemDefault();
  private volatile boolean chosen;

  public ZoneId id() {
    return id;
  }

  /** Null stands for LOCAL. */
  public void set(@Nullable ZoneId zone) {
    id = zone == null ? ZoneId.systemDefault() : zone;
    chosen = zone != null;
  }

  /**
   * Whether JDBC's older classes show this zone's clock. LOCAL follows them if the JVM's changes.
   */
  public boolean isTheJvms() {
    return !chosen || id.getRules().equals(ZoneId.systemDefault().getRules());
  }
}
