package io.dgcc.session;

import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.schedule.Session;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.QualifiedName;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a connection has set since it logged in, for another session to go on from. It is no more
 * than any user may set, so a client may keep it.
 *
 * @param zone null for LOCAL
 * @param hasTemporaryTables whether it has local ones, which no other session can have
 */
public record Bearings(
    String schema,
    List<String> path,
    @Nullable ZoneId zone,
    long lockTimeoutMillis,
    long callTimeoutMillis,
    long idleTimeoutMillis,
    Transactions.State transactions,
    boolean inTransaction,
    boolean hasTemporaryTables) {
  public static Bearings of(Client client) {
    Session session = client.session();
    TemporaryTables temporary = client.temporaryTables();
    return new Bearings(
        client.schema(),
        client.standpoint().path(),
        client.zone().chosen(),
        session.lockTimeoutMillis(),
        session.callTimeoutMillis(),
        session.idleTimeoutMillis(),
        client.transactions().state(),
        session.inTransaction(),
        temporary != null && !temporary.isEmpty());
  }

  /** Sets them on a new connection. A schema need no longer exist. */
  public void restore(Client client, Map<String, Constant> variables) {
    if (QualifiedName.isTemporary(schema)) {
      throw SqlState.SCHEMA_NOT_FOUND.error("Schema \"" + schema + "\" not found");
    }
    Session session = client.session();
    client.outlook().schema(schema);
    client.outlook().searchPath(path);
    variables.forEach(
        (name, value) -> client.outlook().variable(name, value.type(), value.value()));
    client.zone().set(zone);
    session.zone(client.zone().id());
    session.lockTimeoutMillis(Math.max(0, lockTimeoutMillis));
    session.callTimeoutMillis(Math.max(0, callTimeoutMillis));
    session.idleTimeoutMillis(Math.max(0, idleTimeoutMillis));
    client.transactions().restore(transactions);
  }
}
