package io.dgcc.storage.schema;

import io.dgcc.storage.type.DataType;
import org.jspecify.annotations.Nullable;

/** A value with a name, which an expression may use where no column or variable has that name. */
public record ConstantSpec(
    QualifiedName name, DataType type, @Nullable Object value, @Nullable String comment) {}
