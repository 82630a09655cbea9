package io.dgcc.storage.type;

import com.google.common.base.CharMatcher;
import org.jspecify.annotations.Nullable;

/** What a conversion may take from the JVM that runs it, and so may give otherwise on another. */
public enum HostUse {
  NONE,
  /** The rules of the zone that it is given. */
  ZONE,
  /** The offset that this zone has now, since a time of day has no date to take one on. */
  OFFSET,
  /** Unicode's tables, a decoder, or a zone that the text names. */
  TABLES;

  private static final CharMatcher WITHOUT_NAMES = CharMatcher.anyOf("0123456789 .:+-TZ");
  private static final CharMatcher BEFORE_A_TIME = CharMatcher.anyOf(" T");
  private static final CharMatcher STARTS_AN_OFFSET = CharMatcher.anyOf("+-Z");

  public static HostUse of(@Nullable Object value, DataType from, DataType to) {
    TypeKind source = from.kind();
    TypeKind target = to.kind();
    if (value instanceof Object[] elements) {
      HostUse most = NONE;
      for (Object element : elements) {
        HostUse use = of(element, from.elementType(), to);
        most = use.compareTo(most) > 0 ? use : most;
      }
      return most;
    } else if (target == TypeKind.ARRAY) {
      return of(value, from, to.elementType());
    } else if (target == TypeKind.ROW) {
      return TABLES;
    } else if (value == null || source == target) {
      return NONE;
    } else if (value instanceof String text) {
      return ofText(text, target);
    } else if (source.isBinary() && (target.isText() || target == TypeKind.JSON)) {
      return TABLES;
    } else if (target.isTimeOfDay() && source.isTimeOfDay()) {
      return OFFSET;
    }
    boolean zoned =
        source == TypeKind.TIMESTAMP_TZ
            || target == TypeKind.TIMESTAMP_TZ
            || target == TypeKind.TIME_TZ;
    return zoned && target.isDateTime() ? ZONE : NONE;
  }

  private static HostUse ofText(String text, TypeKind target) {
    if (target.isText()
        || target.isBinary()
        || target == TypeKind.ENUM
        || target == TypeKind.JSON) {
      return NONE;
    } else if (!target.isDateTime()) {
      return CharMatcher.ascii().matchesAllOf(text) ? NONE : TABLES;
    } else if (!WITHOUT_NAMES.matchesAllOf(text)) {
      return TABLES;
    }
    // An offset follows a time of day, and so the dashes of a date are none.
    String trimmed = text.trim();
    int time = target.isTimeOfDay() ? 0 : BEFORE_A_TIME.indexIn(trimmed);
    boolean hasOffset = time >= 0 && STARTS_AN_OFFSET.indexIn(trimmed, time) >= 0;
    if (target.isTimeOfDay()) {
      return hasOffset == (target == TypeKind.TIME) ? OFFSET : NONE;
    }
    return hasOffset || target == TypeKind.TIMESTAMP_TZ ? ZONE : NONE;
  }
}
