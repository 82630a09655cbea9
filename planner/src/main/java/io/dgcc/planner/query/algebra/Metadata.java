package io.dgcc.planner.query.algebra;

import static java.util.Objects.requireNonNull;

import org.apache.calcite.rel.metadata.DefaultRelMetadataProvider;
import org.apache.calcite.rel.metadata.JaninoRelMetadataProvider;
import org.apache.calcite.rel.metadata.MetadataHandler;
import org.apache.calcite.rel.metadata.MetadataHandlerProvider;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.jspecify.annotations.Nullable;

/** Calcite's estimates about relational expressions. It insists on having them, but needs none. */
final class Metadata {
  private Metadata() {}

  /**
   * Initialises what every cluster starts with. Unlike Calcite's operator tables, these classes do
   * not initialise one another in a cycle, so a thread may do this while another parses.
   */
  static void load() {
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
