package io.dgcc.planner.postgres;

import com.google.common.primitives.Longs;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Json;
import io.dgcc.storage.type.JsonBuilder;
import io.dgcc.storage.type.TypeKind;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** PostgreSQL's operators and commonest functions on JSON. */
final class JsonFunctions {
  private static final DataType JSON = DataType.JSON;
  private static final Pattern ESCAPE = Pattern.compile("\\\\(u\\p{XDigit}{4}|.)");

  private JsonFunctions() {}

  static void addTo(Library library) {
    library.addInternal("JSON_FIELD", 2, 2, JsonFunctions::field);
    library.addInternal("JSON_FIELD_TEXT", 2, 2, call -> text(call.with(field(call))));
    library.addInternal("JSON_PATH", 2, 2, JsonFunctions::path);
    library.addInternal("JSON_PATH_TEXT", 2, 2, call -> text(call.with(path(call))));
    library.add(
        "JSON_TYPEOF JSONB_TYPEOF",
        1,
        1,
        call ->
            call.taking(JSON)
                .strict(
                    DataType.VARCHAR,
                    a ->
                        switch (((Json) a.get(0)).bytes()[0]) {
                          case '{' -> "object";
                          case '[' -> "array";
                          case '"' -> "string";
                          case 't', 'f' -> "boolean";
                          case 'n' -> "null";
                          default -> "number";
                        }));
    library.add("TO_JSON TO_JSONB", 1, 1, call -> asJson(call, call.argument(0)));
    library.add("JSON_BUILD_ARRAY JSONB_BUILD_ARRAY", 0, Library.MANY, call -> build(call, false));
    library.add("JSON_BUILD_OBJECT JSONB_BUILD_OBJECT", 0, Library.MANY, call -> build(call, true));
    library.add(
        "JSON_ARRAY_LENGTH JSONB_ARRAY_LENGTH",
        1,
        1,
        call ->
            call.taking(JSON)
                .strict(
                    DataType.INTEGER,
                    a -> {
                      if (!((Json) a.get(0)).isArray()) {
                        throw a.invalid(0, "an array");
                      }
                      return (long) ((Json) a.get(0)).elements().size();
                    }));
  }

  static Expr field(Call call) {
    boolean byPlace = call.kind(1).isInteger();
    return call.taking(JSON)
        .strict(
            JSON,
            a ->
                byPlace
                    ? element((Json) a.get(0), a.bigint(1))
                    : ((Json) a.get(0)).member(a.text(1)));
  }

  /** Places count from 0, or below zero from the end. */
  private static @Nullable Json element(Json array, long place) {
    return array.element(place + 1 + (place < 0 ? array.elements().size() : 0));
  }

  private static Expr path(Call call) {
    return call.taking(JSON, DataType.arrayOf(DataType.VARCHAR))
        .strict(
            JSON,
            a -> {
              Json value = (Json) a.get(0);
              for (Object step : a.array(1)) {
                if (value == null || !(step instanceof String name)) {
                  return null;
                }
                Long place = value.isArray() ? Longs.tryParse(name) : null;
                value = place == null ? value.member(name) : element(value, place);
              }
              return value;
            });
  }

  private static Expr text(Call call) {
    return call.strict(
        DataType.VARCHAR,
        a -> {
          String text = a.get(0).toString();
          if (!text.startsWith("\"")) {
            return a.get(0).equals(Json.NULL) ? null : text;
          }
          return ESCAPE
              .matcher(text.substring(1, text.length() - 1))
              .replaceAll(escape -> Matcher.quoteReplacement(unescaped(escape.group(1))));
        });
  }

  private static String unescaped(String escape) {
    int control = "bfnrt".indexOf(escape);
    return escape.length() > 1
        ? String.valueOf((char) HexFormat.fromHexDigits(escape.substring(1)))
        : control < 0 ? escape : "\b\f\n\r\t".substring(control, control + 1);
  }

  /** A string becomes a JSON string, even if it spells other JSON. */
  private static Expr asJson(Call call, Expr value) {
    TypeKind kind = value.type().kind();
    boolean text = kind.isText() || kind.isBinary();
    return Casts.coerce(
        text
            ? call.with(CastFunctions.text(call, value)).strict(DataType.VARCHAR, a -> a.text(0))
            : value,
        JSON);
  }

  private static Expr build(Call call, boolean object) {
    if (object && call.size() % 2 != 0) {
      throw SqlState.WRONG_PARAMETER_COUNT.error(call.name() + " takes names and values in pairs");
    }
    List<Expr> parts = new ArrayList<>();
    for (Expr value : call.arguments()) {
      parts.add(object && parts.size() % 2 == 0 ? value : asJson(call, value));
    }
    return call.with(parts)
        .lenient(
            JSON,
            a -> {
              JsonBuilder json =
                  object ? JsonBuilder.object(false, false) : JsonBuilder.array(false);
              for (int i = 0; i < a.size(); i += object ? 2 : 1) {
                if (!object) {
                  json.add((Json) a.nullable(i));
                } else if (a.has(i)) {
                  json.put(a.text(i), (Json) a.nullable(i + 1));
                } else {
                  throw SqlState.INVALID_VALUE.error("The name of a JSON member must not be null");
                }
              }
              return json.build();
            });
  }
}
