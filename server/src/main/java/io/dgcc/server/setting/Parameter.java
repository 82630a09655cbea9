package io.dgcc.server.setting;

import com.google.common.base.Ascii;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import io.dgcc.server.message.PgState;
import io.dgcc.session.Product;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.Literals;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The parameters of PostgreSQL that the server knows, and the values that each takes. */
enum Parameter {
  APPLICATION_NAME("", Kind.TEXT),
  BYTEA_OUTPUT("hex", Kind.ONE_VALUE),
  CHECK_FUNCTION_BODIES("on", Kind.FLAG),
  CLIENT_ENCODING("UTF8", Kind.ENCODING),
  CLIENT_MIN_MESSAGES("notice", Kind.TEXT),
  DATESTYLE("ISO, MDY", Kind.DATE_STYLE),
  DEFAULT_TABLE_ACCESS_METHOD("heap", Kind.TEXT),
  DEFAULT_TABLESPACE("", Kind.TEXT),
  DEFAULT_TRANSACTION_DEFERRABLE("off", Kind.FLAG),
  DEFAULT_TRANSACTION_ISOLATION("serializable", Kind.LEVEL),
  DEFAULT_TRANSACTION_READ_ONLY("off", Kind.FLAG),
  EXTRA_FLOAT_DIGITS("1", Kind.TEXT),
  IDLE_IN_TRANSACTION_SESSION_TIMEOUT("0", Kind.TIME),
  IN_HOT_STANDBY("off", Kind.FIXED),
  INTEGER_DATETIMES("on", Kind.FIXED),
  INTERVALSTYLE("postgres", Kind.ONE_VALUE),
  IS_SUPERUSER("off", Kind.FIXED),
  JIT("off", Kind.FLAG),
  LC_COLLATE("C", Kind.FIXED),
  LC_CTYPE("C", Kind.FIXED),
  LC_MESSAGES("C", Kind.TEXT),
  LOCK_TIMEOUT("10s", Kind.TIME),
  MAINTENANCE_WORK_MEM("64MB", Kind.TEXT),
  MAX_CONNECTIONS("", Kind.FIXED),
  MAX_IDENTIFIER_LENGTH("63", Kind.FIXED),
  MAX_INDEX_KEYS("32", Kind.FIXED),
  MAX_PREPARED_TRANSACTIONS("0", Kind.FIXED),
  PASSWORD_ENCRYPTION("scram-sha-256", Kind.ONE_VALUE),
  ROW_SECURITY("on", Kind.FLAG),
  SEARCH_PATH("\"$user\", public", Kind.TEXT),
  SERVER_ENCODING("UTF8", Kind.FIXED),
  SERVER_VERSION("15.0 (dgcc " + Product.VERSION.productVersion + ")", Kind.FIXED),
  SERVER_VERSION_NUM("150000", Kind.FIXED),
  SESSION_AUTHORIZATION("", Kind.FIXED),
  STANDARD_CONFORMING_STRINGS("on", Kind.ONE_VALUE),
  STATEMENT_TIMEOUT("0", Kind.TIME),
  SYNCHRONOUS_COMMIT("on", Kind.TEXT),
  TIMEZONE("UTC", Kind.ZONE),
  TRANSACTION_DEFERRABLE("off", Kind.FLAG),
  TRANSACTION_ISOLATION("serializable", Kind.LEVEL),
  TRANSACTION_READ_ONLY("off", Kind.FLAG),
  TRANSACTION_TIMEOUT("0", Kind.ONE_VALUE),
  WORK_MEM("4MB", Kind.TEXT),
  XMLOPTION("content", Kind.TEXT);

  /** Those that a client hears of whenever they change. */
  static final List<Parameter> REPORTED =
      List.of(
          APPLICATION_NAME,
          CLIENT_ENCODING,
          DATESTYLE,
          DEFAULT_TRANSACTION_READ_ONLY,
          IN_HOT_STANDBY,
          INTEGER_DATETIMES,
          INTERVALSTYLE,
          IS_SUPERUSER,
          SERVER_ENCODING,
          SERVER_VERSION,
          SESSION_AUTHORIZATION,
          STANDARD_CONFORMING_STRINGS,
          TIMEZONE);

  private static final ImmutableMap<String, Parameter> BY_NAME =
      Maps.uniqueIndex(Arrays.asList(values()), Parameter::name);
  private static final Pattern DURATION = Pattern.compile("(\\d{1,10}) ?(ms|s|min|h|d|)");
  private static final List<String> UNITS = List.of("ms", "s", "min", "h", "d");
  private static final long[] UNIT_MILLIS = {1, 1_000, 60_000, 3_600_000, 86_400_000};
  private static final Pattern OFFSET =
      Pattern.compile("(?i)(GMT|UTC|)([-+]?)(\\d{1,2})(?::(\\d\\d))?");

  private enum Kind {
    TEXT,
    FLAG,
    TIME,
    LEVEL,
    ZONE,
    ENCODING,
    DATE_STYLE,
    /** It may be set, but only to what it is. */
    ONE_VALUE,
    FIXED
  }

  final String usual;

  /** The name as PostgreSQL spells it. */
  final String label;

  private final Kind kind;

  Parameter(String usual, Kind kind) {
    this.usual = usual;
    this.kind = kind;
    label =
        switch (name()) {
          case "DATESTYLE" -> "DateStyle";
          case "INTERVALSTYLE" -> "IntervalStyle";
          case "TIMEZONE" -> "TimeZone";
          default -> Ascii.toLowerCase(name());
        };
  }

  static @Nullable Parameter named(String name) {
    return BY_NAME.get(Ascii.toUpperCase(name));
  }

  void checkChangeable() {
    if (kind == Kind.FIXED) {
      throw PgState.FIXED_SETTING.error("The parameter " + label + " cannot be changed");
    }
  }

  /** A value as SHOW gives it, if the parameter takes it. */
  String checked(String value) {
    checkChangeable();
    String lower = Ascii.toLowerCase(value.strip());
    return switch (kind) {
      case TEXT, FIXED -> value;
      case FLAG -> flag(lower);
      case TIME -> duration(millis(lower));
      case ZONE -> zoneName(value.strip());
      case LEVEL ->
          only(
              lower.matches("serializable|repeatable read|read (un)?committed"),
              lower,
              "an isolation level");
      // A terminal in the C locale asks for SQL_ASCII, which means that nothing is converted.
      case ENCODING -> sole(lower.matches("'?utf-?8'?|unicode|sql_ascii"), value);
      case DATE_STYLE ->
          sole(lower.matches("(iso|mdy|us|ymd|dmy)( *, *(iso|mdy|us|ymd|dmy))?"), value);
      case ONE_VALUE ->
          sole(lower.equals(usual) || (usual.equals("on") && flag(lower).equals(usual)), value);
    };
  }

  private String only(boolean right, String value, String expected) {
    if (!right) {
      throw invalid(value, expected);
    }
    return value;
  }

  private String sole(boolean right, String value) {
    if (!right) {
      throw DbException.unsupported(
          label + " = " + Literals.excerpt(value) + " (anything but " + usual + ")");
    }
    return usual;
  }

  private DbException invalid(String value, String expected) {
    return SqlState.INVALID_VALUE.error(
        label + " must be " + expected + ", not " + Literals.excerpt(value));
  }

  private String flag(String word) {
    return switch (word) {
      case "on", "true", "yes", "1", "t", "y" -> "on";
      case "off", "false", "no", "0", "f", "n" -> "off";
      default -> throw invalid(word, "on or off");
    };
  }

  long millis(String value) {
    Matcher parts = DURATION.matcher(value);
    long millis =
        parts.matches()
            ? Long.parseLong(parts.group(1))
                * UNIT_MILLIS[Math.max(0, UNITS.indexOf(parts.group(2)))]
            : -1;
    if (millis < 0 || millis > Integer.MAX_VALUE) {
      throw invalid(value, "a time such as 500ms or 10s");
    }
    return millis;
  }

  static String duration(long millis) {
    int unit = UNIT_MILLIS.length - 1;
    while (millis % UNIT_MILLIS[unit] != 0) {
      unit--;
    }
    return millis == 0 ? "0" : millis / UNIT_MILLIS[unit] + UNITS.get(unit);
  }

  /**
   * The name of a zone as the JDK spells it. An offset gets POSIX's form, in which east is
   * negative.
   */
  private String zoneName(String value) {
    Matcher offset = OFFSET.matcher(value);
    if (!offset.matches()) {
      return ZoneId.getAvailableZoneIds().stream()
          .filter(value::equalsIgnoreCase)
          .findAny()
          .orElseThrow(() -> invalid(value, "the name of a zone, or an offset"));
    }
    boolean hours = offset.group(1).isEmpty() && offset.group(4) == null;
    String sign = offset.group(2).equals("-") == hours ? "+" : "-";
    String name =
        "UTC" + sign + offset.group(3) + (offset.group(4) == null ? "" : ":" + offset.group(4));
    try {
      return zone(name).equals(ZoneOffset.UTC) ? "UTC" : name;
    } catch (DateTimeException e) {
      throw invalid(value, "an offset of at most 18 hours");
    }
  }

  /** The zone of a value that has been {@link #checked}. */
  static ZoneId zone(String name) {
    Matcher offset = OFFSET.matcher(name);
    if (!offset.matches()) {
      return ZoneId.of(name);
    }
    int sign = offset.group(2).equals("-") ? 1 : -1;
    return ZoneOffset.ofHoursMinutes(
        sign * Integer.parseInt(offset.group(3)),
        offset.group(4) == null ? 0 : sign * Integer.parseInt(offset.group(4)));
  }
}
