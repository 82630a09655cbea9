package io.dgcc.server.remote;

import static com.google.common.collect.ImmutableList.toImmutableList;

import io.dgcc.driver.protocol.Decoder;
import io.dgcc.driver.protocol.Encoder;
import io.dgcc.driver.protocol.Layouts;
import io.dgcc.driver.protocol.Protocol;
import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.engine.result.Rows;
import io.dgcc.session.Bearings;
import io.dgcc.session.Client;
import io.dgcc.session.Transactions;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A session's settings, as bytes that its client keeps and gives to the next session. They cost the
 * cluster nothing, and arrive with the reply after which they hold.
 */
final class Keepsakes {
  private @Nullable Bearings toldBearings;
  private long toldCatalog;
  private @Nullable Map<String, Constant> toldVariables;

  /** What the bytes held. */
  record Kept(Bearings bearings, long catalog, Map<String, Constant> variables) {}

  /** Adds to a reply those that have changed. */
  void tell(Client client, long catalog, ReplyWriter reply) {
    Bearings bearings = Bearings.of(client);
    if (!bearings.equals(toldBearings) || catalog != toldCatalog) {
      toldBearings = bearings;
      toldCatalog = catalog;
      reply.keepsake(0, write(bearings).number(catalog));
    }
    Map<String, Constant> variables = client.session().profile().variables();
    if (!variables.equals(toldVariables)) {
      toldVariables = variables;
      Encoder out = new Encoder();
      List<@Nullable Object[]> row = new ArrayList<>();
      row.add(variables.values().stream().map(Constant::value).toArray());
      new Layouts.Writer()
          .rows(
              out,
              new Rows(
                  variables.entrySet().stream()
                      .map(each -> ResultColumn.of(each.getKey(), each.getValue().type()))
                      .collect(toImmutableList()),
                  row));
      reply.keepsake(1, out);
    }
  }

  private static Encoder write(Bearings bearings) {
    ZoneId zone = bearings.zone();
    Transactions.State state = bearings.transactions();
    Encoder out = new Encoder().text(bearings.schema()).list(bearings.path(), Encoder::text);
    out.value(zone == null ? null : zone.getId());
    out.number(bearings.lockTimeoutMillis())
        .number(bearings.callTimeoutMillis())
        .number(bearings.idleTimeoutMillis());
    out.flag(state.autoCommit())
        .flag(state.begun())
        .number(state.isolation())
        .flag(state.readOnly())
        .number(state.ended());
    out.flag(state.overridden()).flag(state.readsCommitted()).flag(state.onlyReads());
    return out.flag(bearings.inTransaction()).flag(bearings.hasTemporaryTables());
  }

  static Kept read(List<byte[]> keepsakes) {
    Decoder in = new Decoder(keepsakes.get(0));
    Bearings bearings =
        new Bearings(
            in.text(),
            in.list(Decoder::text),
            zone(in.textOrNull()),
            in.number(),
            in.number(),
            in.number(),
            new Transactions.State(
                in.flag(),
                in.flag(),
                level(in.size()),
                in.flag(),
                in.number(),
                in.flag(),
                in.flag(),
                in.flag()),
            in.flag(),
            in.flag());
    Rows rows = new Layouts.Reader().rows(new Decoder(keepsakes.get(1)));
    Map<String, Constant> variables = new HashMap<>();
    for (@Nullable Object[] row : rows.rows()) {
      for (int i = 0; i < row.length; i++) {
        ResultColumn column = rows.columns().get(i);
        variables.put(column.label(), new Constant(column.type(), row[i]));
      }
    }
    return new Kept(bearings, in.number(), variables);
  }

  static int level(int level) {
    if (!Transactions.isLevel(level)) {
      throw Protocol.violation("it names no level of isolation");
    }
    return level;
  }

  private static @Nullable ZoneId zone(@Nullable String id) {
    try {
      return id == null ? null : ZoneId.of(id);
    } catch (DateTimeException unknown) {
      throw Protocol.violation("it names no zone");
    }
  }
}
