package io.dgcc.h2;

import java.sql.ResultSet;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;

/** A result set. */
abstract class StandInResultSet extends Forwarder<ResultSet> implements ResultSet {
  private static final Forwarding<StandInResultSet> FORWARDING =
      new Forwarding<>(StandInResultSet.class, ResultSet.class);

  private final StandInConnection connection;
  private final @Nullable Statement statement;

  StandInResultSet(ResultSet target, StandInConnection connection, @Nullable Statement statement) {
    super(target);
    this.connection = connection;
    this.statement = statement;
  }

  static StandInResultSet of(
      ResultSet target, StandInConnection connection, @Nullable Statement statement) {
    return FORWARDING.make(target, connection, statement);
  }

  @Override
  final StandInConnection connection() {
    return connection;
  }

  @Override
  public @Nullable Statement getStatement() {
    return statement;
  }
}
