package io.dgcc.engine.result;

import com.google.common.collect.ImmutableList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A whole result set. */
public record Rows(ImmutableList<ResultColumn> columns, List<@Nullable Object[]> rows) {}
