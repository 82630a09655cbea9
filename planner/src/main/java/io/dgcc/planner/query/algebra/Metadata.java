package io.dgcc.planner.query.algebra;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.calcite.rel.metadata.DefaultRelMetadataProvider;
import org.apache.calcite.rel.metadata.JaninoRelMetadataProvider;
import org.apache.calcite.rel.metadata.MetadataHandler;
import org.apache.calcite.rel.metadata.MetadataHandlerProvider;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.jspecify.annotations.Nullable;

/** Calcite's estimates about relational expressions. It insists on having them, but needs none. */
final class Metadata {
  private static final AtomicBoolean ASKED = new AtomicBoolean();

  private Metadata() {}

  /** Starts loading these classes, which are Calcite's slowest, on a thread of their own. */
  static void loadAhead() {
    if (!ASKED.getAndSet(true)) {
      Thread loader = new Thread(Metadata::load, "dgcc-warm-up");
      loader.setDaemon(true);
      loader.start();
    }
  }

  /**
   * Initialises what every cluster starts with. Unlike Calcite's operator tables, these classes do
   * not initialise one another in a cycle, so a thread may do this while another validates.
   */
  private static void load() {
    requireNonNull(DefaultRelMetadataProvider.INSTANCE);
    requireNonNull(JaninoRelMetadataProvider.DEFAULT);
  }

  /** A query without handlers, which would each be a generated class. */
  static RelMetadataQuery none() {
    return new RelMetadataQuery(
        new MetadataHandlerProvider() {
          @Override
          public <H extends MetadataHandler<?>> @Nullable H handler(Class<H> kind) {
            return null;
          }
        });
  }
}
