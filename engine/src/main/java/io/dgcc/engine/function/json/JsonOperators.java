package io.dgcc.engine.function.json;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.apply.Application;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Json;
import io.dgcc.storage.type.JsonBuilder;
import io.dgcc.storage.type.TypeKind;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What has syntax of its own for JSON. A part that a value lacks is null. */
public final class JsonOperators {
  private JsonOperators() {}

  /** {@code FORMAT JSON}: a string is parsed, where a cast would quote it. */
  public static Expr parsed(Expr value) {
    if (value.type().kind() == TypeKind.NULL) {
      return value;
    }
    return value.type().kind().isText()
        ? new Application("FORMAT JSON", List.of(value))
            .strict(DataType.JSON, a -> Json.parse(a.text(0)))
        : Casts.coerce(value, DataType.JSON);
  }

  /** The JSON array of an array's elements. */
  public static Expr ofArray(Application call) {
    boolean absentOnNull = call.flag(0);
    if (call.kind(2) != TypeKind.ARRAY) {
      throw call.wrongType(2);
    }
    DataType type = call.type(2).elementType();
    boolean parses = call.flag(1) && type.kind().isText();
    return call.strict(
        DataType.JSON,
        a -> {
          JsonBuilder array = JsonBuilder.array(absentOnNull);
          for (Object element : a.array(2)) {
            array.add(
                parses && element instanceof String text
                    ? Json.parse(text)
                    : (Json) a.frame().coerce(element, type, DataType.JSON));
          }
          return array.build();
        });
  }

  public static Expr member(Application call) {
    if (call.kind(0) != TypeKind.JSON) {
      throw SqlState.INVALID_VALUE.error("A value of type " + call.type(0) + " has no fields");
    }
    return call.strict(DataType.JSON, a -> ((Json) a.get(0)).member(a.text(1)));
  }

  public static Expr element(Application call) {
    return call.strict(DataType.JSON, a -> ((Json) a.get(0)).element(a.integer(1)));
  }

  public static Expr cardinality(Application call) {
    return call.strict(
        DataType.INTEGER,
        a -> ((Json) a.get(0)).isArray() ? (Object) ((Json) a.get(0)).size() : null);
  }

  /** {@code IS JSON}, which holds only of JSON and of strings and bytes that spell it. */
  public static Expr test(Application call) {
    String shape = call.word(1);
    boolean uniqueKeys = call.flag(2);
    return call.strict(
        DataType.BOOLEAN,
        a -> {
          Json json = read(a.get(0));
          return json != null && hasShape(json, shape) && (!uniqueKeys || json.hasUniqueKeys());
        });
  }

  private static @Nullable Json read(Object value) {
    try {
      if (value instanceof String text) {
        return Json.parse(text);
      }
      return value instanceof byte[] bytes
          ? Json.parse(bytes)
          : value instanceof Json json ? json : null;
    } catch (DbException failure) {
      if (failure.is(SqlState.CONVERSION_FAILED)) {
        return null;
      }
      throw failure;
    }
  }

  private static boolean hasShape(Json json, String shape) {
    return switch (shape) {
      case "ARRAY" -> json.isArray();
      case "OBJECT" -> json.isObject();
      case "SCALAR" -> !json.isArray() && !json.isObject();
      default -> true;
    };
  }
}
