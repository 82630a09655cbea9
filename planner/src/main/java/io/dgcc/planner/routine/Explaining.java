package io.dgcc.planner.routine;

import com.google.common.collect.ImmutableList;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.storage.type.DataType;

/** Whether a statement is compiled to be explained. */
public enum Explaining {
  NO,
  /** Its plan is listed, and its program is not run. */
  PLAN,
  /** Its program runs it, and gives the plan with what each operator did. */
  RUN;

  public static final ImmutableList<ResultColumn> COLUMNS =
      ImmutableList.of(ResultColumn.of("PLAN", DataType.VARCHAR));
}
