package io.dgcc.storage.type;

import io.dgcc.storage.error.SqlState;

/** The fields that an interval is written with. */
public enum IntervalFields {
  YEAR(12, 12),
  MONTH(1, 1),
  YEAR_TO_MONTH(12, 1),
  DAY(Nanos.DAY, Nanos.DAY),
  HOUR(Nanos.HOUR, Nanos.HOUR),
  MINUTE(Nanos.MINUTE, Nanos.MINUTE),
  SECOND(Nanos.SECOND, Nanos.SECOND),
  DAY_TO_HOUR(Nanos.DAY, Nanos.HOUR),
  DAY_TO_MINUTE(Nanos.DAY, Nanos.MINUTE),
  DAY_TO_SECOND(Nanos.DAY, Nanos.SECOND),
  HOUR_TO_MINUTE(Nanos.HOUR, Nanos.MINUTE),
  HOUR_TO_SECOND(Nanos.HOUR, Nanos.SECOND),
  MINUTE_TO_SECOND(Nanos.MINUTE, Nanos.SECOND);

  private final long first;
  private final long last;

  IntervalFields(long first, long last) {
    this.first = first;
    this.last = last;
  }

  /** The fields of a name such as {@code DAY TO SECOND}. */
  public static IntervalFields named(String name) {
    try {
      return valueOf(name.replace(' ', '_'));
    } catch (IllegalArgumentException e) {
      throw SqlState.SYNTAX_ERROR.error("An interval cannot have the fields " + name, e);
    }
  }

  /** Whether amounts are in months, and not in nanoseconds. */
  public boolean countsMonths() {
    return first < Nanos.SECOND;
  }

  public boolean hasSeconds() {
    return last == Nanos.SECOND;
  }

  /** The amount in one unit of the first field. */
  public long first() {
    return first;
  }

  /** The amount in one unit of the last field. */
  public long last() {
    return last;
  }

  /** The fewest fields that include these and the other's. */
  public IntervalFields span(IntervalFields other) {
    for (IntervalFields fields : values()) {
      if (fields.first == Math.max(first, other.first)
          && fields.last == Math.min(last, other.last)) {
        return fields;
      }
    }
    throw SqlState.TYPES_NOT_COMPARABLE.error(
        "INTERVAL " + this + " and INTERVAL " + other + " have no common type");
  }

  /** The fields with those of the sizes that are not the defaults. */
  String toSql(int precision, int scale) {
    boolean scaled = hasSeconds() && scale != Interval.DEFAULT_SCALE;
    if (this == SECOND && scaled) {
      return "SECOND(" + precision + ", " + scale + ")";
    }
    String digits = precision == Interval.DEFAULT_DIGITS ? "" : "(" + precision + ")";
    return toString().replaceFirst("^\\w+", "$0" + digits) + (scaled ? "(" + scale + ")" : "");
  }

  @Override
  public String toString() {
    return name().replace('_', ' ');
  }
}
