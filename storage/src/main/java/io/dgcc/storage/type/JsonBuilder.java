package io.dgcc.storage.type;

import io.dgcc.storage.error.SqlState;
import org.jspecify.annotations.Nullable;

/** Makes a JSON array or object of its parts. JSON's null counts as SQL's does. */
public final class JsonBuilder {
  private final StringBuilder text = new StringBuilder();
  private final char closer;
  private final boolean absentOnNull;
  private final boolean uniqueKeys;

  private JsonBuilder(char opener, char closer, boolean absentOnNull, boolean uniqueKeys) {
    text.append(opener);
    this.closer = closer;
    this.absentOnNull = absentOnNull;
    this.uniqueKeys = uniqueKeys;
  }

  public static JsonBuilder array(boolean absentOnNull) {
    return new JsonBuilder('[', ']', absentOnNull, false);
  }

  public static JsonBuilder object(boolean absentOnNull, boolean uniqueKeys) {
    return new JsonBuilder('{', '}', absentOnNull, uniqueKeys);
  }

  /** Adds an element to an array. */
  public void add(@Nullable Json element) {
    append("", element);
  }

  /** Adds a member to an object. */
  public void put(@Nullable String key, @Nullable Json value) {
    if (key == null) {
      throw SqlState.INVALID_VALUE.error("The key of a JSON object's member must not be NULL");
    }
    append(JsonText.quote(key) + ':', value);
  }

  private void append(String prefix, @Nullable Json given) {
    Json value = given == null ? Json.NULL : given;
    if (!absentOnNull || !value.equals(Json.NULL)) {
      String part = value.toString();
      Conversions.checkLength((long) text.length() + prefix.length() + part.length());
      text.append(text.length() > 1 ? "," : "").append(prefix).append(part);
    }
  }

  /** The value of the parts so far. More may be added afterwards. */
  public Json build() {
    return Json.parse(text.toString() + closer, uniqueKeys);
  }
}
