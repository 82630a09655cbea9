package io.dgcc.session;

import java.time.ZoneId;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A connection's time zone. Its results and arrays share it, and so follow SET TIME ZONE. */
public final class Zone {
  private volatile ZoneId id = ZoneId.systemDefault();
  private volatile boolean chosen;
  private volatile @Nullable ZoneId local;

  public ZoneId id() {
    return id;
  }

  /** Null stands for LOCAL. */
  public void set(@Nullable ZoneId zone) {
    id = zone != null ? zone : Objects.requireNonNullElseGet(local, ZoneId::systemDefault);
    chosen = zone != null;
  }

  /** The zone that was set, or null for LOCAL. */
  public @Nullable ZoneId chosen() {
    return chosen ? id : null;
  }

  /** Has LOCAL stand for a remote client's zone, and not for this JVM's. */
  public void local(ZoneId zone) {
    local = zone;
    set(chosen());
  }

  /**
   * Whether JDBC's older classes show this zone's clock. LOCAL follows them if the JVM's changes.
   */
  public boolean isTheJvms() {
    return !chosen || id.getRules().equals(ZoneId.systemDefault().getRules());
  }
}
