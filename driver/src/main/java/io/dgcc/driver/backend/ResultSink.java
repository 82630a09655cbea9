package io.dgcc.driver.backend;

import io.dgcc.engine.result.Rows;

/** Takes the results of an execution, in order. */
public interface ResultSink {
  void add(Rows rows);

  /** Takes an update count, which {@code ofWrite} says is a plain write's number of rows. */
  void add(long count, boolean ofWrite);
}
