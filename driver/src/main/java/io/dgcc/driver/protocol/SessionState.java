package io.dgcc.driver.protocol;

import org.jspecify.annotations.Nullable;

/**
 * What a client may ask of its session without a message.
 *
 * @param zone the id of the zone that was chosen, or null for the client's own
 * @param catalog a number that changes with the catalogue
 * @param shutDown whether the database has been shut down
 */
public record SessionState(
    String schema,
    boolean autoCommit,
    int isolation,
    boolean readOnly,
    @Nullable String zone,
    long transactionsEnded,
    long catalog,
    boolean shutDown) {
  public void write(Encoder out) {
    out.text(schema).flag(autoCommit).number(isolation).flag(readOnly).value(zone);
    out.number(transactionsEnded).number(catalog).flag(shutDown);
  }

  public static SessionState read(Decoder in) {
    return new SessionState(
        in.text(),
        in.flag(),
        in.size(),
        in.flag(),
        in.textOrNull(),
        in.number(),
        in.number(),
        in.flag());
  }
}
