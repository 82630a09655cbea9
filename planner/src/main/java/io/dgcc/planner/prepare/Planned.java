package io.dgcc.planner.prepare;

import io.dgcc.engine.program.Plan;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/** What a statement comes to under one catalogue. */
interface Planned {
  Plan.Resolved resolve(@Nullable Object[] arguments, ZoneId zone);

  Description describe();
}
