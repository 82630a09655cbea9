package io.dgcc.testsuite.batches;

import java.util.List;

/** A schema, procedures over it, and a stream of calls. */
record Workload(
    List<String> schema, List<String> tables, List<Routine> routines, List<Request> requests) {
  record Request(Routine routine, List<Integer> inputs, List<Integer> keys) {}
}
