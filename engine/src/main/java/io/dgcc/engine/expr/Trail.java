package io.dgcc.engine.expr;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A list that grows at its end without changing, so that pieces can share it. Null is empty. */
public final class Trail {
  private final @Nullable Trail before;
  private final Object last;
  private final int length;

  private Trail(@Nullable Trail before, Object last) {
    this.before = before;
    this.last = last;
    this.length = length(before) + 1;
  }

  public static Trail extend(@Nullable Trail trail, Object item) {
    return new Trail(trail, item);
  }

  public static int length(@Nullable Trail trail) {
    return trail == null ? 0 : trail.length;
  }

  public static <T> List<T> toList(@Nullable Trail trail, Class<T> type) {
    if (trail == null) {
      return List.of();
    }
    List<T> items = new ArrayList<>(trail.length);
    for (Trail link = trail; link != null; link = link.before) {
      items.add(type.cast(link.last));
    }
    return Lists.reverse(items);
  }
}
