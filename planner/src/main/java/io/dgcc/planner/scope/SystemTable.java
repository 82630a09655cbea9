package io.dgcc.planner.scope;

import com.google.common.collect.ImmutableList;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.QualifiedName;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A table that is computed when it is read.
 *
 * @param live whether its rows depend on more than the catalogue, so that no routine may read it
 */
public record SystemTable(
    QualifiedName name,
    ImmutableList<Column> columns,
    boolean live,
    Supplier<List<@Nullable Object[]>> rows) {}
