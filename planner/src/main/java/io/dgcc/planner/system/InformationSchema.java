package io.dgcc.planner.system;

import io.dgcc.planner.scope.SystemTable;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.table.Catalog;
import org.jspecify.annotations.Nullable;

/** The tables that describe a catalogue, with the columns of H2's. */
public final class InformationSchema {
  public static final String NAME = "INFORMATION_SCHEMA";

  private InformationSchema() {}

  /** The table of this name, or null if there is none. */
  public static @Nullable SystemTable table(Catalog catalog, QualifiedName name) {
    return null;
  }
}
