package io.dgcc.bench.run;

import java.sql.SQLException;

/** Something that commits a workload's requests for a while. */
@FunctionalInterface
public interface Load {
  Sample run(double seconds) throws SQLException;
}
