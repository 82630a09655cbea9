package io.dgcc.engine.function.json;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.apply.Application;
import io.dgcc.engine.function.apply.Builtin;
import io.dgcc.engine.function.apply.Operands;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Json;
import io.dgcc.storage.type.JsonBuilder;
import java.security.Signature;
import org.jspecify.annotations.Nullable;

/** JSON's constructors. The parser puts their clauses first, as truth values. */
public enum JsonFunction implements Builtin {
  /** Absent on null, unique keys, then each key with its value. */
  JSON_OBJECT(2),
  /** Absent on null, then the elements. */
  JSON_ARRAY(1);

  private final Signature signature;

  JsonFunction(int clauses) {
    signature = new Signature(clauses, Application.MANY);
  }

  @Override
  public Signature signature() {
    return signature;
  }

  @Override
  public Expr build(Application call) {
    boolean absentOnNull = call.flag(0);
    if (this == JSON_ARRAY) {
      return call.lenient(
          DataType.JSON,
          a -> {
            JsonBuilder array = JsonBuilder.array(absentOnNull);
            for (int i = 1; i < a.size(); i++) {
              array.add(json(a, i));
            }
            return array.build();
          });
    }
    boolean uniqueKeys = call.flag(1);
    return call.lenient(
        DataType.JSON,
        a -> {
          JsonBuilder object = JsonBuilder.object(absentOnNull, uniqueKeys);
          for (int i = 2; i + 1 < a.size(); i += 2) {
            object.put(a.has(i) ? a.text(i) : null, json(a, i + 1));
          }
          return object.build();
        });
  }

  private static @Nullable Json json(Operands a, int index) {
    return a.has(index) ? (Json) a.as(index, DataType.JSON) : null;
  }
}
