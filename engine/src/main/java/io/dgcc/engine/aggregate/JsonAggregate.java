package io.dgcc.engine.aggregate;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Json;
import io.dgcc.storage.type.JsonBuilder;
import org.jspecify.annotations.Nullable;

/** JSON_ARRAYAGG and JSON_OBJECTAGG. */
public final class JsonAggregate extends Accumulator {
  private final JsonBuilder builder;

  /** Null for an array. */
  private final @Nullable Expr key;

  private boolean any;

  private JsonAggregate(JsonBuilder builder, @Nullable Expr key) {
    this.builder = builder;
    this.key = key;
  }

  public static Aggregate array(Expr element, boolean absentOnNull) {
    return new Aggregate(
        DataType.JSON,
        () -> new JsonAggregate(JsonBuilder.array(absentOnNull), null),
        Casts.coerce(element, DataType.JSON));
  }

  public static Aggregate object(Expr key, Expr value, boolean absentOnNull, boolean uniqueKeys) {
    Expr name = Casts.coerce(key, DataType.VARCHAR);
    return new Aggregate(
        DataType.JSON,
        () -> new JsonAggregate(JsonBuilder.object(absentOnNull, uniqueKeys), name),
        Casts.coerce(value, DataType.JSON),
        name);
  }

  @Override
  public void add(@Nullable Object value, Frame frame) {
    accept(value == null ? Json.NULL : value, frame);
  }

  @Override
  void accept(Object value, Frame frame) {
    String name = key == null ? null : (String) key.eval(frame);
    frame.retain(new @Nullable Object[] {name, value});
    any = true;
    if (key == null) {
      builder.add((Json) value);
    } else {
      builder.put(name, (Json) value);
    }
  }

  @Override
  public @Nullable Object result() {
    return any ? builder.build() : null;
  }
}
