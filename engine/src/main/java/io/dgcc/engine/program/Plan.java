package io.dgcc.engine.program;

import io.dgcc.storage.table.Catalog;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/** Something that can be called. It gives a program for each catalogue. */
public interface Plan {
  /** Finds or compiles the program for these arguments. Any thread may ask. */
  Resolved resolve(Catalog catalog, @Nullable Object[] arguments, ZoneId zone);

  /** A program, and a value of the right type for each of its parameters. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Resolved(Program program, @Nullable Object[] inputs) {}
}
