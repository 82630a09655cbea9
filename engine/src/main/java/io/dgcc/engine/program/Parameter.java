package io.dgcc.engine.program;

import io.dgcc.storage.type.DataType;

/** A parameter of a routine, or a {@code ?} of a statement. */
public record Parameter(String name, DataType type, boolean in, boolean out) {}
